import type { DetailedScore } from "../../../engine/problem.js";
import type { ConstellationSpec } from "../spec.js";
import type { Aim } from "./aim.js";
import { peakToMeanDb } from "./points.js";

/** In dB. Clipping to the cap leaves this much rounding. */
const PEAK_SLACK = 1e-10;

export function constellationScoring(
  { dimension, maxPaprDb }: ConstellationSpec,
  aims: readonly Aim[],
): (points: Float64Array) => DetailedScore {
  return (points) => ({
    objectives: aims.map((aim) => aim.value(points)),
    violation:
      maxPaprDb === undefined ? 0 : Math.max(0, peakToMeanDb(points, dimension) - maxPaprDb - PEAK_SLACK),
  });
}
