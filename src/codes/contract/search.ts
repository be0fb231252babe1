/** How a family reads the `problem` section of a search file. */
export interface FamilySpec<Spec> {
  /** A zod schema of the `problem` section, from which editors get their completions. */
  readonly problemSchema?: unknown;
  /** The start of a search file, in YAML with comments, which `init` writes: a `problem` section that runs as it is. */
  readonly template?: string;
  /** Checks the `problem` section, less its `kind`, and fills in the defaults. The result is stored as JSON, and must pass again. */
  readProblem(value: unknown): Spec;
}
