// The normal distribution that CMA-ES adapts, with the negative weights and the constants of Hansen 2016, "The CMA
// evolution strategy: a tutorial". Cholesky's factor stands for the symmetric root of the covariance, as in Krause,
// Arbonès and Igel 2016, which spares the eigenvectors.
import { dot, range, sum } from "../../../math/arrays.js";
import {
  addOuterProducts,
  diagonalIndex,
  factorise,
  identityTriangle,
  solveLower,
} from "../../../math/triangle.js";
import type { Samples } from "./samples.js";

/** A sample is mean + scale·step, where step = factor·z for a standard normal z. */
export interface Distribution {
  readonly mean: Float64Array;
  scale: number;
  /** Packed triangles. The factor may lag some updates behind the covariance. */
  readonly covariance: Float64Array;
  readonly factor: Float64Array;
  /** Fading sums of the mean's moves: as they were, and in the terms of z. */
  readonly path: Float64Array;
  readonly whitePath: Float64Array;
  updates: number;
}

export interface LearningRates {
  /** By rank. Those of the better half sum to 1, and the rest are negative. */
  readonly weights: readonly number[];
  readonly totalWeight: number;
  /** How many equally weighted samples the better half is worth: μ_eff. */
  readonly mass: number;
  /** The tutorial's c_c, c_σ, c_1, c_μ and d_σ. */
  readonly path: number;
  readonly whitePath: number;
  readonly rankOne: number;
  readonly rankMany: number;
  readonly damping: number;
  readonly updatesPerFactor: number;
}

export function learningRates(n: number, samples: number): LearningRates {
  const raw = range(samples).map((rank) => Math.log((samples + 1) / 2 / (rank + 1)));
  const [better, worse] = [raw.filter((weight) => weight > 0), raw.filter((weight) => weight < 0)];
  const [mass, worseMass] = [better, worse].map((half) => sum(half) ** 2 / dot(half, half));
  const rankOne = 2 / ((n + 1.3) ** 2 + mass);
  const rankMany = Math.min(1 - rankOne, (2 * (mass - 1.75 + 1 / mass)) / ((n + 2) ** 2 + mass));
  // The last of the three keeps the covariance positive definite.
  const worseTotal = Math.min(
    1 + rankOne / rankMany,
    1 + (2 * worseMass) / (mass + 2),
    (1 - rankOne - rankMany) / (n * rankMany),
  );
  const [betterScale, worseScale] = [1 / sum(better), -worseTotal / sum(worse)];
  const whitePath = (mass + 2) / (n + mass + 5);
  return {
    weights: raw.map((weight) => weight * (weight > 0 ? betterScale : worseScale)),
    totalWeight: 1 - worseTotal,
    mass,
    path: (4 + mass / n) / (n + 4 + (2 * mass) / n),
    whitePath,
    rankOne,
    rankMany,
    damping: 1 + whitePath + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1),
    updatesPerFactor: Math.max(1, Math.floor(1 / (10 * n * (rankOne + rankMany)))),
  };
}

export function roundDistribution(n: number, scale: number): Distribution {
  return {
    mean: new Float64Array(n),
    scale,
    covariance: identityTriangle(n),
    factor: identityTriangle(n),
    path: new Float64Array(n),
    whitePath: new Float64Array(n),
    updates: 0,
  };
}

/** The largest standard deviation of a gene. */
export function widthOf({ mean, scale, covariance }: Distribution): number {
  let largest = 0;
  for (let i = 0; i < mean.length; i++) largest = Math.max(largest, covariance[diagonalIndex(i)]);
  return scale * Math.sqrt(largest);
}

function fadeInto(path: Float64Array, rate: number, gain: number, move: Float64Array): void {
  const weight = Math.sqrt(rate * (2 - rate) * gain);
  for (let i = 0; i < path.length; i++) path[i] = (1 - rate) * path[i] + weight * move[i];
}

/**
 * Learns from the samples, which `order` lists best first. `move` is scratch memory of n numbers.
 * Returns false where rounding has broken the covariance.
 */
export function adapt(
  distribution: Distribution,
  rates: LearningRates,
  { steps, squares }: Samples,
  order: readonly number[],
  move: Float64Array,
): boolean {
  const { mean, covariance, factor, path, whitePath } = distribution;
  const { weights, mass, rankOne, rankMany } = rates;
  const n = mean.length;
  const updates = ++distribution.updates;

  move.fill(0);
  for (let rank = 0; weights[rank] > 0; rank++) {
    for (let i = 0, at = order[rank] * n; i < n; i++) move[i] += weights[rank] * steps[at++];
  }
  for (let i = 0; i < n; i++) mean[i] += distribution.scale * move[i];

  // While the scale is far too small, the path would stretch the covariance to make up for it.
  // That is judged by the moves before this one.
  const filled = 1 - (1 - rates.whitePath) ** (2 * updates - 2);
  const isRushing = dot(whitePath, whitePath) > filled * n * (2 + 4 / (n + 1));
  fadeInto(path, rates.path, isRushing ? 0 : mass, move);
  solveLower(factor, move);
  fadeInto(whitePath, rates.whitePath, mass, move);
  const randomLength = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  const excess = Math.sqrt(dot(whitePath, whitePath)) / randomLength - 1;
  distribution.scale *= Math.exp(Math.min(1, (rates.whitePath / rates.damping) * excess));

  const withheld = isRushing ? rates.path * (2 - rates.path) : 0;
  const kept = 1 - rankOne * (1 - withheld) - rankMany * rates.totalWeight;
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j <= i; j++, at++) covariance[at] = kept * covariance[at] + rankOne * path[i] * path[j];
  }
  const shares = weights.slice();
  for (let rank = 0; rank < order.length; rank++) {
    const sample = order[rank];
    shares[sample] = rankMany * weights[rank] * (weights[rank] < 0 ? n / (squares[sample] || 1) : 1);
  }
  addOuterProducts(covariance, shares, steps);
  return updates % rates.updatesPerFactor !== 0 || factorise(covariance, factor, n);
}
