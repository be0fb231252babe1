import { dot, sum } from "../../math/arrays.js";
import type { Unit } from "../constellation.js";

/** A direction in a unit's components, along which a linear detector makes one real estimate. */
export interface Axis {
  readonly direction: readonly number[];
  /** The mean square of the unit's points along it. */
  readonly energy: number;
}

function distinctAlong(points: Unit["points"], direction: readonly number[]): number {
  const values = points.map((point) => dot(point, direction)).sort((a, b) => a - b);
  return values.filter((value, i) => i === 0 || value - values[i - 1] > 1e-9).length;
}

/**
 * The directions in which a unit varies. A rotated QAM or PAM keeps its own axes, so that a code is detected
 * alike whether its rotation is written as an angle or is part of its matrices.
 */
export function axesOf({ components, points }: Unit): Axis[] {
  const axis = (direction: number[]): Axis => ({
    direction,
    energy: sum(points.map((point) => dot(point, direction) ** 2)) / points.length,
  });
  if (components.length === 1) return [axis([1])];
  const steps = points.slice(1).map(([x, y]) => [x - points[0][0], y - points[0][1]]);
  const shortest = steps.reduce((a, b) => (dot(b, b) < dot(a, a) ? b : a));
  const [x, y] = shortest.map((value) => value / Math.hypot(...shortest));
  const isGrid = distinctAlong(points, [x, y]) * distinctAlong(points, [-y, x]) === points.length;
  const axes = isGrid ? [axis([x, y]), axis([-y, x])] : [axis([1, 0]), axis([0, 1])];
  return axes.filter(({ energy }) => energy > 1e-12);
}
