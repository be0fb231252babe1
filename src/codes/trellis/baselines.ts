import { range } from "../../math/arrays.js";
import type { Random } from "../../math/random.js";
import type { DecodingCost } from "../../sim/detectors/cost.js";
import type { Baseline, BaselineRules } from "../contract/baselines.js";
import { trellisCatalog } from "./catalog.js";
import { bitsPerBranch, type TrellisDesign } from "./design.js";

/** The published codes of the design's rate, with any number of states. */
function candidates(design: TrellisDesign): Baseline<TrellisDesign>[] {
  return Object.entries(trellisCatalog)
    .map(
      ([name, entry]): Baseline<TrellisDesign> => ({
        label: `ref:${name}`,
        design: { kind: "trellis", name, ...entry.build() },
      }),
    )
    .filter((other) => bitsPerBranch(other.design) === bitsPerBranch(design));
}

/** The design's trellis and points, with the points dealt to the subsets at random. */
function random(design: TrellisDesign, source: Random): TrellisDesign {
  const { length } = design.subsets[0];
  const points = source.shuffle(design.subsets.flat());
  return {
    ...design,
    subsets: range(design.subsets.length).map((i) => points.slice(i * length, (i + 1) * length)),
  };
}

export const trellisBaselines: BaselineRules<TrellisDesign> = { candidates, random };

/** A step of Viterbi's algorithm weighs each point once for each transform that it is sent with, and then each branch. */
export function trellisDecodingCost(design: TrellisDesign): DecodingCost {
  const branches = design.states.flat();
  const labels = new Set(branches.map(({ subset, transform }) => `${subset} ${transform}`)).size;
  return { hypothesesPerBit: (labels * design.subsets[0].length + branches.length) / bitsPerBranch(design) };
}
