import { closest, distance } from "fastest-levenshtein";
import { InputError } from "./errors.js";

const LONGEST_QUOTE = 80;
const MOST_LISTED = 16;

/** Names match whatever their letter case, hyphens, underscores and spaces. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}

/** A user's value as it may appear in a message: quoted, escaped and short. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Says that `word` is not a valid `what`, and gives the nearest valid spelling. */
export function unknownName(what: string, word: unknown, valid: readonly string[]): string {
  const fault = `unknown ${what} ${quote(word)}`;
  if (valid.length === 0) return fault;
  const typed = fold(String(word).slice(0, LONGEST_QUOTE));
  const folded = valid.map(fold);
  const nearest = folded.find((name) => typed.length > 2 && name.startsWith(typed)) ?? closest(typed, folded);
  const guess = `did you mean "${valid[folded.indexOf(nearest)]}"?`;
  const isClose = nearest.startsWith(typed) || distance(typed, nearest) <= Math.max(2, nearest.length / 3);
  if (isClose || valid.length > MOST_LISTED) return `${fault}; ${guess}`;
  return `${fault}; ${guess} The choices are ${valid.join(", ")}`;
}

export function findName<Name extends string>(word: unknown, valid: readonly Name[]): Name | undefined {
  return typeof word === "string" ? valid.find((name) => fold(name) === fold(word)) : undefined;
}

export function chooseName<Name extends string>(
  what: string,
  word: unknown,
  valid: readonly Name[],
  path: readonly PropertyKey[] = [],
): Name {
  const name = findName(word, valid);
  if (name === undefined) throw new InputError(unknownName(what, word, valid), path);
  return name;
}

export function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}
