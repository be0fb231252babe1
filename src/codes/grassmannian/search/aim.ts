import type { Random } from "../../../math/random.js";
import type { Lines } from "../lines.js";

/** How a search works on one objective. Its work is counted in evaluations of single precision. */
export interface Aim {
  of(lines: Lines): number;
  /** Returns the objective, and overwrites `slope` with its derivative by each part. */
  gradient(lines: Lines, slope: Float64Array): number;
  /** A descent in place, which may end once it cannot pass `toBeat`. Returns its work. */
  improve(lines: Lines, random: Random, budget: number, toBeat?: number): number;
  /** Takes a winner to the very bottom of its basin, in place. Returns what its reader should know, in sentences. */
  finish(lines: Lines, budget: number): string[];
  /** A value that no lines can go below. */
  readonly bound?: number;
}
