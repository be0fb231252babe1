import { InputError } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { range } from "../../math/arrays.js";
import { toTensor } from "../../math/tensor.js";
import type { Variables } from "../contract/family.js";
import { type Fields, fieldsToVariables, requireArray, variablesToFields } from "../contract/variables.js";
import { fromCompact } from "./compact.js";
import { LIMITS, type StbcDesign } from "./design.js";

const FIELDS: Fields = { A: 3, B: 3, mapping: 1, constellation: "text", rotation: 1, weights: 1 };

export function stbcToVariables(design: StbcDesign): Variables {
  const { groups } = design;
  const groupOf =
    groups &&
    range(2 * design.A.length).map((component) => groups.findIndex((group) => group.includes(component)));
  return { ...fieldsToVariables(design, FIELDS), ...(groupOf && { groupOf: toTensor(groupOf, 1) }) };
}

function hint(variables: Variables, key: string): number | undefined {
  return variables[key] === undefined ? undefined : requireArray<number>(variables, key, 0);
}

export function isStbc({ A, B, compact }: Variables): boolean {
  return compact === "yes" || (A !== undefined && B !== undefined);
}

/** A stack holds the A or the B of each symbol, or both. */
export function allowsStack(count: number, rows: number, hints: Variables): boolean {
  return (
    [undefined, count, count / 2].includes(hint(hints, "symbols")) && (hint(hints, "slots") ?? rows) === rows
  );
}

/** The matrices in one variable, which holds `perSymbol` of them for each symbol. */
function matricesIn(variables: Variables, key: string, perSymbol: number): unknown[] {
  const value = variables[key];
  if (typeof value !== "object" || value.shape.length > 2) return requireArray(variables, key, 3);
  const rows = requireArray<number[][]>(variables, key, 2);
  const symbols = hint(variables, "symbols");
  const slots = hint(variables, "slots");
  if (variables.compact === "yes" || variables.notation === "compact") {
    const largest = Math.max(...rows.flat().map(Math.abs));
    if (
      !rows.flat().every((entry) => Number.isInteger(entry) && entry !== 0) ||
      largest > (slots ?? LIMITS.slots)
    ) {
      throw new InputError(
        `the compact notation holds signed row numbers from 1 to ${slots ?? LIMITS.slots}`,
      );
    }
    if (slots === undefined)
      throw new InputError(
        `the compact notation does not give the number of slots; add ${optionName("hints.slots")} (${largest} or more)`,
      );
    return fromCompact(rows, slots);
  }
  // MATLAB drops a stack of one matrix to two dimensions.
  const isSingle = variables.stack !== undefined && perSymbol === 1;
  const height =
    slots ?? (symbols ? rows.length / (symbols * perSymbol) : isSingle ? rows.length : undefined);
  if (height === undefined) {
    throw new InputError(
      `a ${value.shape.join("×")} matrix may be the compact notation, or dispersion matrices one above another: add ${optionName("hints.slots")} for the second, and also ${optionName("hints.compact", true)} for the first`,
    );
  }
  if (!Number.isInteger(height) || rows.length % (height * perSymbol) !== 0) {
    throw new InputError(
      `${rows.length} rows do not divide into ${perSymbol === 2 ? "A and B " : ""}matrices of ${height} slots; for the compact notation, add ${optionName("hints.compact", true)}`,
    );
  }
  return range(rows.length / height).map((n) => rows.slice(n * height, (n + 1) * height));
}

export function stbcFromVariables(variables: Variables): Record<string, unknown> {
  const { A, B, ...rest } = variables;
  const fields = variablesToFields(rest, FIELDS);
  if (variables.groupOf) {
    const groupOf = requireArray<number[]>(variables, "groupOf", 1);
    fields.groups = [...new Set(groupOf)]
      .sort((a, b) => a - b)
      .map((id) => range(groupOf.length).filter((component) => groupOf[component] === id));
  }
  if (A !== undefined || B !== undefined)
    return { A: matricesIn(variables, "A", 1), B: matricesIn(variables, "B", 1), ...fields };
  const all = matricesIn(variables, "matrix", 2);
  if (all.length % 2 !== 0)
    throw new InputError(`it holds ${all.length} matrices, but a code needs A₁…A_N and then B₁…B_N`);
  return { A: all.slice(0, all.length / 2), B: all.slice(all.length / 2), ...fields };
}
