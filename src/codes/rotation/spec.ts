import { InputError } from "../../common/errors.js";
import { check, oneOf, section, wholeNumber } from "../../common/schema.js";
import { constellationSchema, namedConstellation } from "../../sim/constellation.js";
import { differenceCount, symbolDifferences } from "./differences.js";

export interface RotationSpec {
  readonly dimension: number;
  readonly constellation: string;
  readonly entries: "real" | "complex";
}

export const MOST_SEARCHED_DIMENSIONS = 12;
const MOST_SEARCHED_DIFFERENCES = 2e7;

export const rotationSpecSchema = section({
  dimension: wholeNumber(2, MOST_SEARCHED_DIMENSIONS),
  constellation: constellationSchema.default("pam4"),
  entries: oneOf("kind of entries", ["real", "complex"]).optional(),
});

export function readRotationSpec(value: unknown): RotationSpec {
  const read = check(rotationSpecSchema, value);
  const symbols = symbolDifferences(read.constellation);
  const count = differenceCount(symbols, read.dimension);
  if (count > MOST_SEARCHED_DIFFERENCES) {
    throw new InputError(
      `${namedConstellation(read.constellation).name} in ${read.dimension} dimensions has ${count.toPrecision(2)} differences, and a search takes at most ${MOST_SEARCHED_DIFFERENCES}`,
      ["dimension"],
    );
  }
  return { ...read, entries: read.entries ?? (symbols.im.some((part) => part !== 0) ? "complex" : "real") };
}
