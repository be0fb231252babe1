import { type Entry, toEntry } from "../../math/complex.js";
import type { Random } from "../../math/random.js";

// A matrix G(u₁, u₂) of Alamouti's form is the quaternion with the coordinates of its point, and a product of two
// is their product as quaternions. A transform of that form therefore only turns the points of a subset.

/** I, then K₁ = J, K₂ and K₃ of Song, Wang and Xia 2005, (9) and (10), and then the other unit quaternions. */
export const UNITS: readonly (readonly number[])[] = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, -1, 0, 0],
  [0, 0, 1, 0],
  [-1, 0, 0, 0],
  [0, 0, -1, 0],
  [0, 0, 0, 1],
  [0, 0, 0, -1],
];

export function alamoutiForm([a, b, c, d]: readonly number[]): Entry[][] {
  return [
    [toEntry([a, b]), toEntry([c, d])],
    [toEntry([0 - c, d]), toEntry([a, 0 - b])],
  ];
}

export function multiply(p: ArrayLike<number>, q: ArrayLike<number>): number[] {
  return [
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3],
    p[0] * q[1] + p[1] * q[0] + p[2] * q[3] - p[3] * q[2],
    p[0] * q[2] - p[1] * q[3] + p[2] * q[0] + p[3] * q[1],
    p[0] * q[3] + p[1] * q[2] - p[2] * q[1] + p[3] * q[0],
  ];
}

export function inverseUnit([a, b, c, d]: readonly number[]): number[] {
  return [a, -b, -c, -d];
}

export type Isometry = (point: readonly number[]) => number[];

/** One of the 384 symmetries of the grid. */
export function randomSymmetry(random: Random): Isometry {
  const axes = random.shuffle([0, 1, 2, 3]);
  const signs = axes.map(() => 1 - 2 * random.below(2));
  return (point) => axes.map((axis, i) => signs[i] * point[axis]);
}

/** A uniform rotation of R⁴, as a product with a unit quaternion on each side. */
export function randomRotation(random: Random): Isometry {
  const [left, right] = [0, 1].map(() => {
    const q = [0, 1, 2, 3].map(() => random.normal());
    return q.map((part) => part / Math.hypot(...q));
  });
  return (point) => multiply(multiply(left, point), right);
}
