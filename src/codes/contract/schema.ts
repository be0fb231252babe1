import { z } from "zod";
import { InputError } from "../../common/errors.js";
import { expected, listOf, readBy, text } from "../../common/schema.js";
import { type Entry, toEntry } from "../../math/complex.js";

const LARGEST_ENTRY = 1e12;

const isNumber = (value: unknown): value is number =>
  typeof value === "number" && Math.abs(value) <= LARGEST_ENTRY;

/** A real number, or [re, im]. */
export const entrySchema: z.ZodType<Entry> = readBy((value) => {
  if (isNumber(value)) return value + 0;
  if (Array.isArray(value) && value.length === 2 && value.every(isNumber))
    return toEntry([value[0], value[1] + 0]);
  throw new InputError(expected("a number, or [re, im], below 1e12").error({ input: value }));
});

export function matrixSchema(mostRows: number, mostColumns: number): z.ZodType<Entry[][]> {
  return listOf(listOf(entrySchema, 1, mostColumns, "entries"), 1, mostRows, "rows");
}

export function designShape<const Kind extends string>(
  kind: Kind,
): { kind: z.ZodLiteral<Kind>; name: z.ZodString } {
  return { kind: z.literal(kind), name: text };
}

export function requireShape(
  matrix: readonly (readonly unknown[])[],
  rows: number,
  columns: number,
  path: readonly PropertyKey[],
): void {
  if (matrix.length !== rows) throw new InputError(`has ${matrix.length} rows, but must have ${rows}`, path);
  const row = matrix.findIndex((entries) => entries.length !== columns);
  if (row >= 0)
    throw new InputError(`has ${matrix[row].length} entries, but must have ${columns}`, [...path, row]);
}

export function requirePermutation(
  values: readonly number[],
  count: number,
  path: readonly PropertyKey[],
): void {
  if (values.length !== count || new Set(values).size !== count || values.some((value) => value >= count)) {
    throw new InputError(`must hold each of 0 to ${count - 1} once`, path);
  }
}

/** For a design that cannot seed a search. */
export function requireFit(fits: boolean, why: string): asserts fits {
  if (!fits) throw new InputError(`cannot seed this search: ${why}`);
}
