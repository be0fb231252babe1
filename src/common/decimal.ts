// Apart from parameters.ts, which loads the schemas, so that the commands' flags can use it.

/** The number that decimal text writes, or else the text itself, for a schema to refuse by name. */
export function numberOrText(word: string): number | string {
  const written = word.trim().replace("−", "-");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(written) ? Number(written) : word.trim();
}
