import { dot, range, roundOffNoise, sum } from "../../math/arrays.js";
import { isPowerOfTwo, popcount } from "../../math/bits.js";
import { decibels } from "../../math/statistics.js";
import type { Metrics } from "../contract/family.js";
import {
  bitsPerChannelUse,
  type ConstellationDesign,
  meanEnergy,
  type Points,
  shapeOf,
  squaredDistance,
} from "./design.js";

const SPECTRUM_LINES = 12;
/** Distances in units of the least that agree to this many decimals are one line of the spectrum. */
const SPECTRUM_DECIMALS = 4;
const SPECTRUM_REACH = 2.5;

export function leastSquaredDistance(points: Points): number {
  let least = Infinity;
  for (let i = 0; i < points.length; i++)
    for (let j = 0; j < i; j++) least = Math.min(least, squaredDistance(points[i], points[j]));
  return least;
}

/** The mean of the squared norms at least distance 1. It is infinite where two points are equal. */
export function energyOf(points: Points): number {
  return meanEnergy(points) / leastSquaredDistance(points);
}

/** The largest squared norm over the mean one. */
export function paprDbOf(points: Points): number {
  const ratio = Math.max(...points.map((point) => dot(point, point))) / meanEnergy(points);
  return decibels(Math.max(1, ratio));
}

function neighbourMetrics(points: Points, least: number): Metrics {
  const { size } = shapeOf(points);
  const scale = 10 ** SPECTRUM_DECIMALS;
  const pairs = new Float64Array(SPECTRUM_REACH * scale);
  let differingBits = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const line = Math.round(scale * Math.sqrt(squaredDistance(points[i], points[j]) / least));
      if (line < pairs.length) pairs[line]++;
      if (line === scale) differingBits += popcount(i ^ j);
    }
  }
  const lines = [...pairs.entries()].filter(([, count]) => count > 0).slice(0, SPECTRUM_LINES);
  return {
    neighbours: roundOffNoise((2 * pairs[scale]) / size),
    ...(isPowerOfTwo(size) && { bitsToNeighbour: roundOffNoise(differingBits / pairs[scale]) }),
    distanceDistribution: lines.map(([line, count]) => [line / scale, roundOffNoise((2 * count) / size)]),
  };
}

export function constellationMetrics({ points }: ConstellationDesign): Metrics {
  const shape = shapeOf(points);
  const least = leastSquaredDistance(points);
  const energy = meanEnergy(points) / least;
  const isPacking = Number.isFinite(energy);
  const mean = range(shape.dimension).map((axis) => sum(points.map((point) => point[axis])) / shape.size);
  return {
    energy: isPacking ? roundOffNoise(energy) : null,
    paprDb: Number(paprDbOf(points).toFixed(12)),
    ...shape,
    bitsPerChannelUse: roundOffNoise(bitsPerChannelUse(shape)),
    meanShare: Number((dot(mean, mean) / meanEnergy(points)).toFixed(12)),
    ...(isPacking && neighbourMetrics(points, least)),
  };
}
