// What the objectives with a level share.
import type { Confusion } from "./labels.js";
import type { Stage, Workbench } from "./workbench.js";

/** Chernoff's bound, for a pair that differs alike in `fades` independent Rayleigh fades. With none, it is for AWGN. */
export function confusionAt(snr: number, fades: number): Confusion {
  return (square) => (fades > 0 ? -fades * Math.log1p((snr * square) / (8 * fades)) : (-snr * square) / 8);
}

const CAPPED_ROUNDS = 4;

/** Descends on the landscape that the workbench is set to, and writes where it ended. Returns the evaluations used. */
export function descendInNoise(bench: Workbench, points: Float64Array, cap: number, stage: Stage): number {
  const { kernels, shape } = bench;
  const rounds = cap < Infinity ? CAPPED_ROUNDS : 1;
  kernels.capPeaks(cap, 4 / shape.size);
  kernels.forgetCurvature(0.1 * shape.size ** (1 - 2 / shape.dimension));
  let used = 0;
  for (let round = 0; round < rounds; round++) {
    used += bench.descend({ ...stage, budget: Math.ceil(stage.budget / rounds), work: stage.work / rounds });
    kernels.raisePeakMultipliers();
  }
  bench.readPoints(points);
  return used;
}
