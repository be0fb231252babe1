import { z } from "zod";
import { InputError } from "./errors.js";
import { findName, quote, unknownName } from "./spelling.js";

export function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `is missing; give ${what}` : `must be ${what}, not ${quote(input)}`,
  };
}

/** A mapping that refuses keys it does not know, and names the nearest one that it does. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  const notMapping = expected(`a mapping with keys among ${keys.join(", ")}`).error;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? unknownName("key", issue.keys[0], keys) : notMapping(issue),
  });
}

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): z.ZodNumber {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  const fault = expected(`a whole number ${range}`);
  return z.number(fault).int(fault).min(least, fault).max(most, fault);
}

export function numberIn(least: number, most: number): z.ZodNumber {
  const fault = expected(`a number from ${least} to ${most}`);
  return z.number(fault).min(least, fault).max(most, fault);
}

export const anyNumber: z.ZodNumber = z.number(expected("a number"));

export const text: z.ZodString = z.string(expected("text")).max(1000, expected("at most 1000 characters"));

export function listOf<Item extends z.ZodType>(
  item: Item,
  least: number,
  most: number,
  what: string,
): z.ZodArray<Item> {
  const fault = expected(`a list of ${least === most ? least : `${least} to ${most}`} ${what}`);
  return z.array(item, fault).min(least, fault).max(most, fault);
}

/** One of `names`, in any letter case. */
export function oneOf<const Name extends string>(what: string, names: readonly Name[]): z.ZodType<Name> {
  const missing = expected(`one of ${names.join(", ")}`).error;
  return z
    .preprocess(
      (word) => findName(word, names) ?? word,
      z.enum(names, {
        error: (issue) =>
          issue.input === undefined ? missing(issue) : unknownName(what, issue.input, names),
      }),
    )
    .meta({ enum: [...names] });
}

/** A value that `read` converts, or refuses with an input error. */
export function readBy<Value>(read: (value: unknown) => Value): z.ZodType<Value> {
  return z.unknown().transform((input, context) => {
    try {
      return read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: "custom", message: error.message, path: [...error.path], input });
      return z.NEVER;
    }
  });
}

/** The checked value, or an input error for one fault. A misspelt key comes first: it causes the others. */
export function check<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues) {
    if (issue.code === "unrecognized_keys")
      throw new InputError(issue.message, [...issue.path, issue.keys[0]]);
  }
  const [first] = result.error.issues;
  throw new InputError(first.message, first.path);
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Drops the keys that hold `undefined`, so that spreading the result keeps the defaults before it. */
export function omitUndefined<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<T>;
}
