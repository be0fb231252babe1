import { range } from "../../../math/arrays.js";
import type { GaloisField } from "../../../math/galois.js";

/** Coordinates that one call may visit. */
const MOST_WORK = 1e8;

/** How far a coordinate of each element lies from that of the element `delta` away. It is 1 where they are the same. */
function gapsAt(map: Int32Array, delta: number): Int32Array {
  return map.map((level, element) => Math.abs(level - map[element ^ delta]) || 1);
}

/**
 * The least product distance inside the smallest subsets, whose points differ by the multiples of the first row of P.
 * It is 0 where that takes too long to find.
 */
export function leastProduct(
  field: GaloisField,
  P: readonly (readonly number[])[],
  maps: readonly Int32Array[],
): number {
  const differences = range(field.size - 1)
    .map((k) => {
      const gaps = maps.map((map, i) => gapsAt(map, field.times(k + 1, P[0][i])));
      return { gaps, bound: gaps.reduce((product, own) => product * Math.min(...own), 1) };
    })
    .sort((a, b) => a.bound - b.bound);
  // A square P reaches every vector, and so the one at which every coordinate has its least gap.
  if (P.length === maps.length) return differences[0].bound;

  // The point of the first rows, for each number of rows.
  const points = range(P.length + 1).map(() => new Int32Array(maps.length));
  let [least, work] = [Infinity, 0];
  function extend(row: number, gaps: readonly Int32Array[], bound: number): void {
    const [point, next] = [points[row], points[row + 1]];
    for (let factor = 0; factor < field.size && least > bound && work < MOST_WORK; factor++) {
      let product = 1;
      for (let i = 0; i < next.length; i++) {
        next[i] = point[i] ^ field.times(factor, P[row][i]);
        product *= gaps[i][next[i]];
      }
      if (row + 1 < P.length) extend(row + 1, gaps, bound);
      else [least, work] = [Math.min(least, product), work + next.length];
    }
  }
  for (const { gaps, bound } of differences) extend(0, gaps, bound);
  return work < MOST_WORK ? least : 0;
}
