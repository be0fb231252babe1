import type { z } from "zod";
import { InputError, withKeyNamed } from "./errors.js";
import { check } from "./schema.js";
import { quote } from "./spelling.js";

/** Splits `name:rest`, as in `nakagami:0.5`. */
export function splitSpec(spec: string): [name: string, rest: string | undefined] {
  const colon = spec.indexOf(":");
  return colon < 0 ? [spec.trim(), undefined] : [spec.slice(0, colon).trim(), spec.slice(colon + 1).trim()];
}

/** The number that decimal text writes, or else the text itself, for a schema to refuse by name. */
export function numberOrText(word: string): number | string {
  const written = word.trim().replace("−", "-");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(written) ? Number(written) : word.trim();
}

/** Reads and checks `key=value,key=value`. */
export function readParameters<Value>(schema: z.ZodType<Value>, list: string | undefined): Value {
  const entries = (list ? list.split(",") : []).map((pair) => {
    const [key, value, ...more] = pair.split("=");
    if (value === undefined || more.length > 0) throw new InputError(`write ${quote(pair)} as key=value`);
    return [key.trim().toLowerCase(), numberOrText(value)];
  });
  return withKeyNamed(() => check(schema, Object.fromEntries(entries)));
}
