// A search holds a set of points end to end in one array, in the order of their labels.
import { dot } from "../../../math/arrays.js";
import { decibels } from "../../../math/statistics.js";

export function squaredNorms(points: Float64Array, dimension: number): Float64Array {
  const squares = new Float64Array(points.length / dimension);
  for (let point = 0, at = 0; at < points.length; point++)
    for (let axis = 0; axis < dimension; axis++, at++) squares[point] += points[at] ** 2;
  return squares;
}

export function squaredGap(points: Float64Array, dimension: number, first: number, second: number): number {
  let square = 0;
  for (let axis = 0; axis < dimension; axis++)
    square += (points[first * dimension + axis] - points[second * dimension + axis]) ** 2;
  return square;
}

export function scaleBy(points: Float64Array, factor: number): void {
  for (let at = 0; at < points.length; at++) points[at] *= factor;
}

/** Gives the coordinates a mean square of 1. */
export function normalise(points: Float64Array): void {
  scaleBy(points, Math.sqrt(points.length / (dot(points, points) || 1)));
}

export function shiftBy(points: Float64Array, shift: ArrayLike<number>): void {
  for (let at = 0; at < points.length; at++) points[at] += shift[at % shift.length];
}

/** Moves the mean of the points to the origin, and returns the squared length of that move. */
export function centre(points: Float64Array, dimension: number): number {
  const shift = new Float64Array(dimension);
  for (let at = 0; at < points.length; at++)
    shift[at % dimension] -= (points[at] * dimension) / points.length;
  shiftBy(points, shift);
  return dot(shift, shift);
}

export function swapPoints(points: Float64Array, dimension: number, first: number, second: number): void {
  for (let a = first * dimension, b = second * dimension; a < (first + 1) * dimension; a++, b++)
    [points[a], points[b]] = [points[b], points[a]];
}

export function peakToMeanDb(points: Float64Array, dimension: number): number {
  const squares = squaredNorms(points, dimension);
  return Math.max(0, decibels((Math.max(...squares) * squares.length) / dot(points, points)));
}

/** Pulls the outer points in to the largest radius at which the peak is at most `cap` times the mean energy. */
export function clipPeaks(points: Float64Array, dimension: number, cap: number): void {
  const squares = squaredNorms(points, dimension);
  const sorted = squares.toSorted();
  const size = sorted.length;
  let [inner, peak] = [dot(points, points), Infinity];
  for (let kept = size; kept > 0; inner -= sorted[--kept]) {
    const room = size - cap * (size - kept);
    peak = kept > 1 && room > 0 ? (cap * inner) / room : sorted[kept - 1];
    if (peak >= sorted[kept - 1]) break;
  }
  for (let point = 0; point < size; point++) {
    if (squares[point] > peak && peak > 0)
      scaleBy(points.subarray(point * dimension, (point + 1) * dimension), Math.sqrt(peak / squares[point]));
  }
}

/** Near the energy of a good packing at least distance 1: that of a ball which is filled as the best lattices fill space. */
export function usualEnergy(size: number, dimension: number): number {
  const density = 0.92 * 2 ** (-0.33 * (dimension - 2));
  return ((size / density) ** (2 / dimension) * dimension) / (4 * (dimension + 2));
}
