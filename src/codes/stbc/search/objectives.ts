import { type CodeObjective, numberOrNone } from "../../objectives/objective.js";
import type { StbcDesign } from "../design.js";
import { stbcMetrics } from "../metrics.js";
import type { StbcSpec } from "../spec.js";

/** What the search has found out about one genome. */
export interface StbcFigures {
  cost(): number;
  /** It is 0 where no objective `needsRanks`, or the walk over the differences ran out of time. */
  readonly codingGain: number;
}

export interface StbcFast {
  of(figures: StbcFigures): number;
  /** It is the sum that the local search lowers, which is 0 where the symbols, or their groups, decode apart. */
  readonly decouples?: boolean;
  /** It needs the walk over the codeword differences. */
  readonly needsRanks?: boolean;
}

export type StbcObjective = CodeObjective<StbcDesign, StbcSpec, StbcFast>;

const cost: StbcObjective = {
  name: "cost",
  better: "lower",
  value: (design) => numberOrNone(stbcMetrics(design).cost),
  fast: { of: (figures) => figures.cost(), decouples: true },
};

const codingGain: StbcObjective = {
  name: "codingGain",
  better: "higher",
  value: (design) => numberOrNone(stbcMetrics(design).codingGain),
  fast: { of: (figures) => figures.codingGain, needsRanks: true },
};

export const STBC_OBJECTIVES: readonly StbcObjective[] = [cost, codingGain];
