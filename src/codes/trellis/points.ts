import type { Point } from "./design.js";

export function squaredDistance(a: Point, b: Point): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 + (a[3] - b[3]) ** 2;
}

/** τ² between two subsets, or inside one where they are the same list. */
export function leastSquaredDistance(first: readonly Point[], second: readonly Point[]): number {
  let least = Infinity;
  for (const [i, a] of first.entries()) {
    for (let j = first === second ? i + 1 : 0; j < second.length; j++)
      least = Math.min(least, squaredDistance(a, second[j]));
  }
  return least;
}
