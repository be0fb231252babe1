import { range, sum } from "../../../math/arrays.js";
import type { Point } from "../design.js";
import { squaredDistance } from "../points.js";

// The half-integer grid Z⁴ + (½, ½, ½, ½), and the construction of Song, Wang and Xia 2005, III.

export const powerOf = ([a, b, c, d]: Point): number => a * a + b * b + c * c + d * d;

export function averagePower(points: readonly Point[]): number {
  return sum(points.map(powerOf)) / points.length;
}

/** The whole shells of least power that hold at least `count` points, lowest first. */
export function innerPoints(count: number): Point[] {
  // A ball of radius r holds about π²r⁴/2 points.
  const side = 2 * Math.ceil(((2 * count) / Math.PI ** 2) ** 0.25 + 1);
  const all = range(side ** 4).map((index) =>
    range(4).map((axis) => (Math.floor(index / side ** axis) % side) - (side - 1) / 2),
  );
  all.sort((a, b) => powerOf(a) - powerOf(b));
  return all.filter((point) => powerOf(point) <= powerOf(all[count - 1]));
}

/** The coset of a point of the 2-D grid after `splits` two-way partitions. Each halves the lattice and turns it by 45°. */
function planeCoset(x: number, y: number, splits: number): number {
  let [a, b, coset] = [x - 0.5, y + 0.5, 0];
  for (let split = 0; split < splits; split++) {
    const parity = (a + b) & 1;
    [a, b, coset] = [(a - parity + b) / 2, (b - a + parity) / 2, 2 * coset + parity];
  }
  return coset;
}

/**
 * Which of 2^k cosets a point lies in, where the two planes are partitioned in turn. With k = 2, the numbers 0 to 3
 * are the paper's S₀₀, S₀₁, S₁₀ and S₁₁.
 */
export function cosetOf([a, b, c, d]: Point, k: number): number {
  const splits = Math.ceil(k / 2);
  const [first, second] = [planeCoset(a, b, splits), planeCoset(c, d, k - splits)];
  return ((second ^ (first >> (k % 2))) << splits) | first;
}

/**
 * Steps 2 and 3: takes points by rising power, and drops those too near to one taken. The paper leaves the order
 * within a shell open. Here the point that touches the most taken ones comes first, so that they grow as one crystal.
 */
function pick(candidates: readonly Point[], size: number, threshold: number): Point[] | undefined {
  const taken: Point[] = [];
  let free = candidates.map((point) => ({ point, power: powerOf(point), contacts: 0 }));
  while (taken.length < size) {
    if (free.length === 0) return undefined;
    const { point } = free.reduce((best, other) =>
      other.power === best.power && other.contacts > best.contacts ? other : best,
    );
    taken.push(point);
    free = free.filter((other) => squaredDistance(point, other.point) >= threshold);
    for (const other of free) other.contacts += Number(squaredDistance(point, other.point) <= threshold + 1);
  }
  return taken;
}

/** The threshold algorithm, steps 1 to 4: 2^k subsets of `size` points, with the largest τ²/P that it reaches. */
export function thresholdConstellation(k: number, size: number): Point[][] {
  const pool = innerPoints(8 * size * 2 ** k);
  const cosets = range(2 ** k).map((coset) =>
    pool.filter((point) => cosetOf(point, k) === coset).slice(0, 6 * size),
  );
  let best = { subsets: [] as Point[][], merit: 0 };
  for (let threshold = 2 ** Math.floor(k / 2); ; threshold++) {
    const subsets = cosets.map((candidates) => pick(candidates, size, threshold));
    if (!subsets.every((subset) => subset !== undefined)) return best.subsets;
    const merit = threshold / averagePower(subsets.flat());
    if (merit <= best.merit) return best.subsets;
    best = { subsets, merit };
  }
}
