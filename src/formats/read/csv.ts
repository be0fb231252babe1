import Papa from "papaparse";
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/spelling.js";
import type { Tensor } from "../../math/tensor.js";
import type { Found } from "../values.js";
import { LONG_COLUMNS, NEEDS_APOSTROPHE } from "../write/csv.js";
import { bitRows, stack } from "./arithmetic.js";
import { Allowance } from "./numbers.js";
import { readTypedNumber } from "./typed.js";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const LONG_HEADER = new RegExp(`^[ "]*${LONG_COLUMNS.join('[ "]*([,;\\t|])[ "]*')}`, "im");

/** Titles have letters, so the delimiter is judged on the lines of numbers. A comma may be a decimal one, so it comes last. */
function delimiterOf(text: string): string | undefined {
  const [, declared] = /^sep=(.)$/im.exec(text.slice(0, 100)) ?? LONG_HEADER.exec(text) ?? [];
  const numeric = text
    .split("\n", 1000)
    .filter((line) => /^[\s"]*[-+−.,(\d]/.test(line) && /\d/.test(line) && !/[a-z]{5}/i.test(line));
  return declared ?? [";", "\t", "|", ","].find((mark) => numeric.some((line) => line.trim().includes(mark)));
}

/** A spreadsheet's `#N/A` or `#DIV/0!` is a missing number. Taken for a comment, it would drop its row unseen. */
const isComment = (cell: string): boolean =>
  /^\s*[#%]/.test(cell) && !/^\s*#(N\/A|[A-Z/0]+[!?])\s*$/.test(cell);

function rowsOf(text: string): Row[] {
  const delimiter = delimiterOf(text);
  const table = delimiter
    ? Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data
    : text.split("\n").map((line) => line.replaceAll('"', "").trim().split(/\s+/));
  return table.flatMap((cells, i) =>
    cells.some((cell) => cell.trim() !== "") && !isComment(cells[0]) ? [{ line: i + 1, cells }] : [],
  );
}

function numberIn(cell: string, allowance: Allowance): Tensor | undefined {
  // A comma that is left inside a cell is a decimal one. Beside a point it would be a thousands mark, and is refused.
  const written = cell.includes(".") ? cell : cell.replace(/(\d),(?=\d)/g, "$1.");
  try {
    return /[#%]/.test(cell) ? undefined : readTypedNumber(written.trim().replace(/^'/, ""), allowance);
  } catch (error) {
    if (error instanceof InputError && !error.message.includes("more than")) return undefined;
    throw error;
  }
}

function requireNumber(cell: string, { line }: Row, allowance: Allowance): Tensor {
  // Spreadsheets write negative numbers so, while arithmetic would read a positive one.
  if (/^\s*\([\d.,\s]+\)\s*$/.test(cell))
    throw new InputError(
      `line ${line}: ${quote(cell)} may be negative or not; write it without brackets, with its sign`,
    );
  const value = numberIn(cell, allowance);
  if (!value)
    throw new InputError(
      `line ${line}: ${cell.trim() === "" ? "a cell is empty" : `${quote(cell)} is not a number`}`,
    );
  return value;
}

function readLong(rows: readonly Row[], allowance: Allowance): Found {
  const found: Found = new Map();
  const arrays = new Map<string, { index: number[]; re: number; im: number }[]>();
  for (const row of rows) {
    const [name, i = "", j = "", k = "", real = "", imaginary = ""] = row.cells.map((cell) => cell.trim());
    const text = row.cells[LONG_COLUMNS.length - 1] ?? "";
    if (real === "" && i === "") {
      found.set(name, text[0] === "'" && NEEDS_APOSTROPHE.test(text.slice(1)) ? text.slice(1) : text);
      continue;
    }
    const value = (cell: string): number => requireNumber(cell, row, allowance).re[0];
    const entries = arrays.get(name) ?? [];
    entries.push({
      index: [i, j, k].filter((cell) => cell !== "").map(value),
      re: value(real),
      im: imaginary === "" ? 0 : value(imaginary),
    });
    arrays.set(name, entries);
  }
  for (const [name, entries] of arrays) {
    const shape = entries[0].index.map((_, axis) =>
      entries.reduce((most, { index }) => Math.max(most, index[axis]), 1),
    );
    const places = entries.map(({ index }) =>
      index.length === shape.length && index.every((i) => Number.isInteger(i) && i >= 1)
        ? index.reduce((flat, i, axis) => flat * shape[axis] + i - 1, 0)
        : -1,
    );
    if (
      shape.reduce((a, b) => a * b, 1) !== entries.length ||
      new Set(places).size !== entries.length ||
      places.includes(-1)
    ) {
      throw new InputError(
        `the variable ${quote(name)} must have each entry of its ${shape.join("×") || 1} once, counted from 1`,
      );
    }
    const [re, im] = [new Float64Array(entries.length), new Float64Array(entries.length)];
    for (const [i, entry] of entries.entries()) [re[places[i]], im[places[i]]] = [entry.re, entry.im];
    found.set(name, { shape, re, im });
  }
  return found;
}

function readBare(all: readonly Row[], allowance: Allowance): Tensor {
  const isNumeric = (cell: string): boolean => /\d/.test(cell) && numberIn(cell, allowance) !== undefined;
  // A title or a header starts with a word, and is mostly words. A row of numbers with one slip in it is not one.
  const isHeading = ({ cells }: Row): boolean => {
    const filled = cells.filter((cell) => cell.trim() !== "");
    // In `i,q` the first cell is a name, though alone it would be a number.
    if (/^\s*i\s*$/.test(filled[0]) && /^\s*q\s*$/.test(filled[1] ?? "")) return true;
    return (
      /^\s*[^-+−.\d\s]/.test(filled[0]) &&
      !numberIn(filled[0], allowance) &&
      2 * filled.filter(isNumeric).length < filled.length + Number(/\p{L}{3}/u.test(filled[0]))
    );
  };
  const first = all.findIndex((row) => !isHeading(row));
  if (first < 0) throw new InputError("it holds no numbers");
  const body = all.slice(first);
  const isUsed = (column: number): boolean => body.some(({ cells }) => (cells[column] ?? "").trim() !== "");
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  allowance.take(width * body.length);
  const columns = Array.from({ length: width }, (_, column) => column).filter(isUsed);
  const bits =
    columns.length === 1 ? bitRows(body.map(({ cells }) => (cells[columns[0]] ?? "").trim())) : undefined;
  return (
    bits ??
    stack(
      body.map((row) =>
        stack(
          columns.map((column) => requireNumber(row.cells[column] ?? "", row, allowance)),
          "entry",
        ),
      ),
      "row",
    )
  );
}

export function isLongCsv(text: string): boolean {
  return LONG_HEADER.test(text);
}

/** The CSV that `export` writes, or a bare matrix with commas, semicolons, tabs or spaces between its entries. */
export function readCsv(text: string): Found {
  const rows = rowsOf(text);
  const allowance = new Allowance();
  const header = rows.findIndex(({ cells }) =>
    LONG_COLUMNS.every((column, i) => cells[i]?.trim().toLowerCase() === column),
  );
  return header >= 0
    ? readLong(rows.slice(header + 1), allowance)
    : new Map([["matrix", readBare(rows, allowance)]]);
}
