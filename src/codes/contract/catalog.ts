import type { BaselineRules } from "./baselines.js";
import type { Design } from "./design.js";

export interface CatalogEntry<D extends Design> {
  /** Where it comes from, and what of it was rebuilt. */
  readonly source: string;
  build(): Omit<D, "kind" | "name">;
}

/** The published designs that a family knows. */
export interface FamilyCatalog<D extends Design> {
  readonly catalog?: Readonly<Record<string, CatalogEntry<D>>>;
  readonly baselines?: BaselineRules<D>;
}
