import { InputError } from "../../common/errors.js";
import { check, section, wholeNumber } from "../../common/schema.js";
import { MOST_DIMENSIONS } from "./design.js";

export interface GrassmannianSpec {
  /** Complex coordinates. */
  readonly dimension: number;
  /** Lines. */
  readonly size: number;
}

const MOST_SEARCHED_LINES = 1024;
/** Past this, a descent could take too few steps in its share of a second. */
const MOST_ENTRIES = 16_384;

export const grassmannianSpecSchema = section({
  dimension: wholeNumber(2, MOST_DIMENSIONS),
  size: wholeNumber(2, MOST_SEARCHED_LINES),
});

export function readGrassmannianSpec(value: unknown): GrassmannianSpec {
  const spec = check(grassmannianSpecSchema, value);
  const most = Math.floor(MOST_ENTRIES / spec.dimension);
  if (spec.size > most)
    throw new InputError(
      `is ${spec.size}, but a search in ${spec.dimension} dimensions takes at most ${most} lines`,
      ["size"],
    );
  return spec;
}
