import { z } from "zod";
import { InputError } from "../../common/errors.js";
import { check, expected, listOf, section } from "../../common/schema.js";
import { dot, sum } from "../../math/arrays.js";
import { isPowerOfTwo } from "../../math/bits.js";
import type { Design } from "../contract/family.js";
import { designShape, requireShape } from "../contract/schema.js";

export const LIMITS = { size: 4096, dimension: 16 } as const;

export type Points = readonly (readonly number[])[];

/** Point i carries the label i. Coordinates 2u and 2u + 1 are the two components of channel use u. */
export interface ConstellationDesign extends Design {
  readonly kind: "constellation";
  readonly points: Points;
}

export interface Shape {
  readonly size: number;
  /** Real. */
  readonly dimension: number;
}

const aCoordinate = expected("a real number, below 1e12");
const coordinate = z.number(aCoordinate).min(-1e12, aCoordinate).max(1e12, aCoordinate);

const designSchema = section({
  ...designShape("constellation"),
  points: listOf(listOf(coordinate, 2, LIMITS.dimension, "coordinates"), 2, LIMITS.size, "points"),
});

export function readConstellationDesign(value: unknown): ConstellationDesign {
  const design = check(designSchema, value);
  const { points } = design;
  requireShape(points, points.length, points[0].length, ["points"]);
  if (meanEnergy(points) < 1e-24) throw new InputError("are all zero, so they send nothing", ["points"]);
  return { ...design, points: points.map((point) => point.map((each) => each + 0)) };
}

export function shapeOf(points: Points): Shape {
  return { size: points.length, dimension: points[0].length };
}

export function meanEnergy(points: Points): number {
  return sum(points.map((point) => dot(point, point))) / points.length;
}

/** Scaled so that a coordinate has the mean square `power`. */
export function withPower(points: Points, power: number): number[][] {
  const scale = Math.sqrt((power * points[0].length) / meanEnergy(points));
  return points.map((point) => point.map((each) => each * scale));
}

export function squaredDistance(first: readonly number[], second: readonly number[]): number {
  let square = 0;
  for (let axis = 0; axis < first.length; axis++) square += (first[axis] - second[axis]) ** 2;
  return square;
}

export function bitsPerChannelUse({ size, dimension }: Shape): number {
  return (2 * Math.log2(size)) / dimension;
}

/** A sound input for which a figure has no definition. A search refuses it, and `inspect` shows no value. */
export class NotDefined extends InputError {}

/** The bits of a label, which `who` needs. */
export function labelBits(size: number, who: string): number {
  if (isPowerOfTwo(size)) return Math.log2(size);
  throw new NotDefined(`${who} needs bit labels, and so a size that is a power of two, which ${size} is not`);
}
