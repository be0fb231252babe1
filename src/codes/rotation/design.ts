import { InputError } from "../../common/errors.js";
import { check, section } from "../../common/schema.js";
import { type Entry, scaled } from "../../math/complex.js";
import { type Matrix, mapEntries, squaredNorm, toMatrix } from "../../math/matrix.js";
import { constellationSchema } from "../../sim/constellation.js";
import type { Design } from "../contract/family.js";
import { designShape, matrixSchema, requireShape } from "../contract/schema.js";

export const MOST_DIMENSIONS = 16;

/** Linear spreading over as many channels as symbols: x = s·matrix. */
export interface RotationDesign extends Design {
  readonly kind: "rotation";
  readonly constellation: string;
  readonly matrix: readonly (readonly Entry[])[];
}

const designSchema = section({
  ...designShape("rotation"),
  constellation: constellationSchema,
  matrix: matrixSchema(MOST_DIMENSIONS, MOST_DIMENSIONS),
});

export function readRotationDesign(value: unknown): RotationDesign {
  const design = check(designSchema, value);
  requireShape(design.matrix, design.matrix.length, design.matrix.length, ["matrix"]);
  if (squaredNorm(toMatrix(design.matrix)) < 1e-24)
    throw new InputError("is zero, so the code sends nothing", ["matrix"]);
  return design;
}

/** Scaled so that it keeps the mean energy, as a unitary matrix does. */
export function normalisedMatrix(design: RotationDesign): Matrix {
  const matrix = toMatrix(design.matrix);
  const scale = Math.sqrt(matrix.length / squaredNorm(matrix));
  return mapEntries(matrix, (entry) => scaled(entry, scale));
}
