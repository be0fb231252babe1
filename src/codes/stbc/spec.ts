import { z } from "zod";
import { InputError } from "../../common/errors.js";
import {
  check,
  expected,
  numberIn,
  omitUndefined,
  readBy,
  section,
  wholeNumber,
} from "../../common/schema.js";
import { chooseName } from "../../common/spelling.js";
import { range } from "../../math/arrays.js";
import { binomial } from "../../math/combinations.js";
import { constellationSchema } from "../../sim/constellation.js";
import { requirePermutation } from "../contract/schema.js";
import {
  DEFAULT_CONSTELLATION,
  type Groups,
  groupsSchema,
  LIMITS,
  type Size,
  UNIT_WEIGHTS,
  type Weights,
  weightsSchema,
} from "./design.js";

export interface StbcSpec extends Size {
  readonly columnWeight: number | "continuous";
  readonly weights: Weights;
  readonly groups?: Groups;
  readonly minDiversity?: number;
  readonly constellation: string;
  readonly rotation: number | "search";
}

/** A gene is a 32-bit index into the list of all columns. */
const MOST_COLUMNS = 2 ** 31 - 1;

function wordOr<Word extends string, Value>(
  what: string,
  word: Word,
  schema: z.ZodType<Value>,
): z.ZodType<Word | Value> {
  return readBy((value) =>
    typeof value === "string" ? chooseName(what, value, [word]) : check(schema, value),
  ).meta({
    anyOf: [{ const: word }, z.toJSONSchema(schema, { target: "openapi-3.0" })],
  });
}

export const stbcSpecSchema = section({
  symbols: wholeNumber(1, LIMITS.symbols),
  antennas: wholeNumber(1, LIMITS.antennas),
  slots: wholeNumber(1, LIMITS.slots),
  columnWeight: wordOr("column weight", "continuous", wholeNumber(1, LIMITS.slots)).default(1),
  weights: weightsSchema.default([...UNIT_WEIGHTS]),
  groups: wordOr("grouping", "symbols", groupsSchema).optional(),
  minDiversity: wholeNumber(1, LIMITS.antennas).optional(),
  constellation: constellationSchema.default(DEFAULT_CONSTELLATION),
  rotation: wordOr("rotation", "search", numberIn(-360, 360)).default(0),
});

export function readStbcSpec(value: unknown): StbcSpec {
  const read = check(stbcSpecSchema, value);
  const { symbols, antennas, slots, columnWeight, minDiversity = 0 } = read;
  const refuse = (key: keyof typeof read, what: string): never => {
    throw new InputError(expected(what).error({ input: read[key] }), [key]);
  };
  if (columnWeight !== "continuous") {
    if (columnWeight > slots) refuse("columnWeight", `at most the number of slots, ${slots}`);
    if (binomial(slots, columnWeight) * 2 ** columnWeight > MOST_COLUMNS) {
      refuse("columnWeight", `continuous, or a weight that gives fewer than 2³¹ columns of ${slots} slots`);
    }
  }
  if (read.weights.every((weight) => weight === 0))
    refuse("weights", "three weights of which one is above 0");
  if (minDiversity > Math.min(antennas, slots))
    refuse("minDiversity", `at most ${Math.min(antennas, slots)}, the largest rank of a codeword`);
  const groups = read.groups === "symbols" ? range(symbols).map((s) => [2 * s, 2 * s + 1]) : read.groups;
  if (groups) requirePermutation(groups.flat(), 2 * symbols, ["groups"]);
  return omitUndefined({ ...read, groups }) as StbcSpec;
}
