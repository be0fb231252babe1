/** How a family reads the `problem` section of a search file. */
export interface FamilySpec<Spec> {
  /** A zod schema of the `problem` section, from which editors get their completions. */
  readonly problemSchema?: unknown;
  /** Checks the `problem` section, less its `kind`, and fills in the defaults. The result is stored as JSON, and must pass again. */
  readProblem(value: unknown): Spec;
}
