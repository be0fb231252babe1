import { InputError } from "../../common/errors.js";
import { check, numberIn, omitUndefined, oneOf, section, wholeNumber } from "../../common/schema.js";
import { LIMITS, type Shape } from "./design.js";

/** Each lattice's own dimension. In a multiple of it, the lattice is a product of copies. */
export const LATTICE_DIMENSIONS = { Z: 1, A2: 2, D4: 4, E8: 8 } as const;
export type LatticeName = keyof typeof LATTICE_DIMENSIONS;

export interface ConstellationSpec extends Shape {
  readonly points: "free" | LatticeName;
  readonly maxPaprDb?: number;
}

export const constellationSpecSchema = section({
  dimension: wholeNumber(2, LIMITS.dimension),
  size: wholeNumber(2, LIMITS.size),
  points: oneOf("kind of points", ["free", "Z", "A2", "D4", "E8"]).default("free"),
  maxPaprDb: numberIn(0, 30).optional(),
});

export function readConstellationSpec(value: unknown): ConstellationSpec {
  const spec = omitUndefined(check(constellationSpecSchema, value)) as ConstellationSpec;
  const { points, dimension } = spec;
  if (points !== "free" && dimension % LATTICE_DIMENSIONS[points] !== 0) {
    throw new InputError(
      `${points} needs a dimension that is a multiple of ${LATTICE_DIMENSIONS[points]}, which ${dimension} is not`,
      ["points"],
    );
  }
  return spec;
}
