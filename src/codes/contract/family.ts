import type { Genome, Problem } from "../../engine/problem.js";

import type { Entry } from "../../math/complex.js";
import type { Tensor } from "../../math/tensor.js";
import type { Link, LinkOptions } from "../../sim/link.js";

export type Json =
  string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

/** The keys of a design file, other than `format`, `metrics` and `provenance`. */
export interface Design {
  readonly kind: string;
  readonly name: string;
}

export type Metrics = { readonly [name: string]: Json | undefined };

/** An objective as a search file chooses it. Those that depend on the channel also take a level and a link. */
export interface ObjectiveChoice extends LinkOptions {
  readonly name: string;
  readonly ebn0?: number;
  readonly snr?: number;
  readonly frames?: number;
}

export interface DesignProblem<D extends Design = Design, G extends Genome = Genome> extends Problem<G> {
  design(genome: G): D;
  /** The genome of a design, so that it can seed a search. It throws where the design lies outside the space. */
  genomeOf?(design: D): G;
}

/** A matrix to show to a reader, in a terminal, a page or a paper. */
export interface DisplayMatrix {
  readonly name: string;
  readonly rows: readonly (readonly Entry[])[];
  /** Whether to write + before positive entries. */
  readonly signed?: boolean;
  readonly note?: string;
}

export type Drawing =
  | {
      readonly type: "points";
      readonly title: string;
      readonly axes: readonly [string, string];
      readonly points: readonly { x: number; y: number; group?: string; label?: string }[];
    }
  | {
      readonly type: "spectrum";
      readonly title: string;
      readonly unit: string;
      readonly lines: readonly (readonly [number, number])[];
    }
  | {
      readonly type: "trellis";
      readonly title: string;
      readonly states: readonly (readonly { next: number; group: number; label: string }[])[];
    };

/** A design as MATLAB and NumPy hold it. A stack of matrices has its index first. */
export type Variables = Readonly<Record<string, Tensor | string>>;

/** How to compare a winner with a published design, unless the search file says otherwise. */
export interface ValidationPlan {
  /** A catalogue entry by its name, or a design built for the comparison. */
  readonly against?: string | Design;
  readonly ebn0: readonly number[];
  readonly link: LinkOptions;
  /** Where the catalogue entry needs other options than the winner. */
  readonly referenceLink?: LinkOptions;
  readonly measure: "ber" | "fer";
}

/**
 * One kind of code. Functions that read a user's values throw an `InputError` whose path names the key.
 * The optional parts may be missing from a plug-in, and the features that need them then say so.
 */
export interface Family<D extends Design = Design, Spec = unknown> {
  readonly kind: string;
  /** Its own objectives. The first is the default. */
  readonly objectives: Readonly<Record<string, "lower" | "higher">>;
  /** A zod schema of the `problem` section, from which editors get their completions. */
  readonly problemSchema?: unknown;
  /** Checks the `problem` section, less its `kind`, and fills in the defaults. The result is stored as JSON, and must pass again. */
  readProblem(value: unknown): Spec;
  /** `objectives` holds only the family's own, so it may be empty: the problem then scores its constraints alone. */
  problem(spec: Spec, objectives: readonly ObjectiveChoice[]): DesignProblem<D>;
  readDesign(value: unknown): D;
  /** The plain, exact definitions. Each objective without parameters is among them, under its own name. */
  metrics(design: D): Metrics;
  /** The plain definition of an objective that has parameters. */
  objectiveValue?(design: D, objective: ObjectiveChoice): number | undefined;
  link?(design: D, options: LinkOptions): Link;
  /** Whether its link reads `outer` itself. Otherwise that option puts a turbo code before its soft output. */
  readonly ownsOuterCodes?: boolean;
  validation?(design: D, spec: Spec, objectives: readonly ObjectiveChoice[]): ValidationPlan;
  readonly catalog?: Readonly<Record<string, CatalogEntry<D>>>;
  sheets?(design: D): readonly DisplayMatrix[];
  drawings?(design: D, metrics: Metrics): readonly Drawing[];
  /** How to read the variables, in a few sentences that every export carries. */
  readonly conventions?: string;
  toVariables?(design: D): Variables;
  /** The keys of a design from variables, or from the one called `matrix` where a file gave no names. */
  fromVariables?(variables: Variables): Record<string, unknown>;
}

export interface CatalogEntry<D extends Design> {
  /** Where it comes from, and what of it was rebuilt. */
  readonly source: string;
  build(): Omit<D, "kind" | "name">;
}
