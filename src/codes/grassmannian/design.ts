import { InputError } from "../../common/errors.js";
import { check, listOf, section } from "../../common/schema.js";
import { type Entry, toComplex, toEntry } from "../../math/complex.js";
import { tabulate } from "../../math/matrix.js";
import type { Design } from "../contract/family.js";
import { designShape, entrySchema, requireShape } from "../contract/schema.js";
import { joinLines, type Lines, normalise, sizeOf } from "./lines.js";

export const MOST_DIMENSIONS = 64;
const MOST_LINES = 4096;
/** Below it, the square of a length would lose its digits. */
const LEAST_ENTRY = 1e-100;

/** Lines through the origin of a complex space. A vector's length and phase mean nothing, and its row number is its label. */
export interface GrassmannianDesign extends Design {
  readonly kind: "grassmannian";
  readonly vectors: readonly (readonly Entry[])[];
}

const designSchema = section({
  ...designShape("grassmannian"),
  vectors: listOf(listOf(entrySchema, 2, MOST_DIMENSIONS, "entries"), 2, MOST_LINES, "rows"),
});

export function readGrassmannianDesign(value: unknown): GrassmannianDesign {
  const design = check(designSchema, value);
  const { vectors } = design;
  requireShape(vectors, vectors.length, vectors[0].length, ["vectors"]);
  const zero = vectors.findIndex((row) => row.flat().every((part) => Math.abs(part) < LEAST_ENTRY));
  if (zero >= 0) throw new InputError("is zero, so it gives no line", ["vectors", zero]);
  return design;
}

/** The design's vectors at length 1. */
export function linesOf({ vectors }: Pick<GrassmannianDesign, "vectors">): Lines {
  const rows = vectors.map((row) => row.flatMap(toComplex));
  return normalise(joinLines(vectors[0].length, rows));
}

export function designOf(lines: Lines): GrassmannianDesign {
  const { dimension, parts } = lines;
  const vectors = tabulate(sizeOf(lines), dimension, (line, k) => {
    const at = 2 * (line * dimension + k);
    return toEntry([parts[at], parts[at + 1]]);
  });
  return { kind: "grassmannian", name: `grassmannian-${dimension}-${vectors.length}`, vectors };
}
