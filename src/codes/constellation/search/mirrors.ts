// A set has s mirrors where, for each axis a below s, changing bit a of a label (from the first) changes the sign of
// coordinate a and nothing else. Its first size / 2^s points then decide the rest, so it has fewer labellings to try,
// and a grid needs only 1 / 2^s of its cells.
import { isPowerOfTwo } from "../../../math/bits.js";
import type { Shape } from "../design.js";

export function mostMirrors({ size, dimension }: Shape): number {
  return isPowerOfTwo(size) ? Math.min(dimension, Math.log2(size)) : 0;
}

function isMirrored(points: Float64Array, dimension: number, axis: number): boolean {
  const half = points.length >> (axis + 1);
  for (let start = 0; start < points.length; start += 2 * half) {
    for (let at = start; at < start + half; at++)
      if (points[at + half] !== (at % dimension === axis ? -points[at] : points[at])) return false;
  }
  return true;
}

export function countMirrors(points: Float64Array, shape: Shape): number {
  const most = mostMirrors(shape);
  let count = 0;
  while (count < most && isMirrored(points, shape.dimension, count)) count++;
  return count;
}

/** Makes the other points the images of the first size / 2^mirrors. */
export function reflect(points: Float64Array, dimension: number, mirrors: number): void {
  for (let axis = mirrors - 1; axis >= 0; axis--) {
    const half = points.length >> (axis + 1);
    for (let at = 0; at < half; at++) points[at + half] = at % dimension === axis ? -points[at] : points[at];
  }
}
