import type { Genome, Problem } from "../../engine/problem.js";

export type Json =
  string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

/** The keys of a design file, other than `format`, `metrics` and `provenance`. */
export interface Design {
  readonly kind: string;
  readonly name: string;
}

export type Metrics = { readonly [name: string]: Json | undefined };

export interface DesignProblem<D extends Design = Design, G extends Genome = Genome> extends Problem<G> {
  design(genome: G): D;
  /** The genome of a design, so that it can seed a search. It throws where the design lies outside the space. */
  genomeOf?(design: D): G;
}

/** What a family must say of its designs. */
export interface FamilyDesigns<D extends Design> {
  readonly kind: string;
  readDesign(value: unknown): D;
  /** The plain, exact definitions. Each objective without parameters is among them, under its own name. */
  metrics(design: D): Metrics;
}
