import { range } from "../../math/arrays.js";
import { GaloisField } from "../../math/galois.js";
import type { CatalogEntry } from "../contract/family.js";
import { type MultilevelDesign, publishedMap, publishedMatrix } from "./design.js";

/** The partition (52) to (54) of Mallik and Koetter 2006, for any q, m and L. */
export function publishedPartition(
  q: number,
  dimension: number,
  levels: number = dimension,
): Omit<MultilevelDesign, "kind" | "name"> {
  const field = GaloisField.standard(q);
  return {
    q,
    polynomial: field.polynomial,
    P: publishedMatrix(field, levels, dimension),
    maps: range(dimension).map(() => publishedMap(field)),
  };
}

function partition(q: number, dimension: number): CatalogEntry<MultilevelDesign> {
  return {
    source: `Mallik and Koetter 2006, (52) to (54), with q = ${q} and m = L = ${dimension}`,
    build: () => publishedPartition(q, dimension),
  };
}

export const multilevelCatalog: Record<string, CatalogEntry<MultilevelDesign>> = {
  "partition-a": partition(4, 2),
  "partition-4-3": partition(4, 3),
  "partition-8-2": partition(8, 2),
  "partition-8-3": partition(8, 3),
  "pam4-baseline": {
    source: "The baseline of Mallik and Koetter 2006, 5.1: Gray 4-PAM behind one code of rate 1/2",
    build: () => publishedPartition(4, 1),
  },
};
