import { type Differentiable, minimise } from "../../math/minimise.js";

/**
 * Raises the least of many terms, which has no gradient where two of them tie, by descents on ever sharper smooth
 * stand-ins for it. A soft one finds the arrangement, and a sharp one then evens it out.
 *
 * `lossAt` gives the stand-in of a stage. It is called when that stage begins, so it may look at `x` or rescale it.
 * Each stage gets `budget` evaluations. Returns those used by all.
 */
export function descendSoftMinimum<Stage>(
  x: Float64Array,
  schedule: readonly Stage[],
  lossAt: (stage: Stage) => Differentiable,
  budget: number,
): number {
  let used = 0;
  for (const stage of schedule) used += minimise(lossAt(stage), x, budget);
  return used;
}
