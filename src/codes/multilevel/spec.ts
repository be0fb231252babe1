import { InputError } from "../../common/errors.js";
import { check, omitUndefined, section, text, wholeNumber } from "../../common/schema.js";
import { fieldSizeSchema, MOST_DIMENSIONS, outerCodes } from "./design.js";

export interface MultilevelSpec {
  readonly q: number;
  readonly dimension: number;
  readonly levels: number;
  readonly outer?: string;
}

export const multilevelSpecSchema = section({
  q: fieldSizeSchema,
  dimension: wholeNumber(1, MOST_DIMENSIONS),
  levels: wholeNumber(1, MOST_DIMENSIONS).optional(),
  outer: text.optional(),
});

export function readMultilevelSpec(value: unknown): MultilevelSpec {
  const read = check(multilevelSpecSchema, value);
  const { q, dimension, levels = dimension } = read;
  if (dimension >= q)
    throw new InputError(`must be below q = ${q}, since (52) needs that many different powers of α`, [
      "dimension",
    ]);
  if (levels > dimension) throw new InputError(`cannot pass the dimension, ${dimension}`, ["levels"]);
  outerCodes(levels, read.outer);
  return omitUndefined({ ...read, levels }) as MultilevelSpec;
}
