// The leader board's file is one column: the real parts of each unit vector in turn, and then all imaginary parts.
// Only its name, such as 3x16_abc.txt, gives the dimension and the size.
import { InputError } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { range } from "../../math/arrays.js";
import { type Entry, toEntry } from "../../math/complex.js";
import { tabulate } from "../../math/matrix.js";
import type { FamilyExchange } from "../contract/exchange.js";
import type { Variables } from "../contract/family.js";
import { fieldsToVariables, requireArray } from "../contract/variables.js";
import { type GrassmannianDesign, linesOf } from "./design.js";

/** Entries with four decimals pass, and parts that are paired wrongly do not. */
const UNIT_WITHIN = 1e-3;

function sizesInName({ name }: Variables): readonly number[] {
  return /^(\d+)[x×](\d+)(?![\dx×])/i.exec(String(name))?.slice(1).map(Number) ?? [];
}

function isColumn({ vectors, matrix = vectors }: Variables): boolean {
  return typeof matrix === "object" && matrix.shape.filter((length) => length > 1).length === 1;
}

function fromColumn(column: readonly Entry[], dimension: number | undefined, namedSize?: number): Entry[][] {
  if (dimension === undefined)
    throw new InputError(
      `one column of numbers does not say its dimension; name the file like 3x16_abc.txt, or add ${optionName("hints.dimension")}`,
    );
  const parts = column.filter((entry) => typeof entry === "number");
  if (parts.length < column.length)
    throw new InputError("one column must hold real numbers: all real parts, and then all imaginary parts");
  const size = namedSize ?? Math.max(1, Math.round(parts.length / (2 * dimension)));
  if (parts.length !== 2 * dimension * size)
    throw new InputError(
      `it holds ${parts.length} numbers, but ${size} lines in ${dimension} dimensions take ${2 * dimension * size}`,
    );
  const vectors = tabulate(size, dimension, (line, k) =>
    toEntry([parts[line * dimension + k], parts[(size + line) * dimension + k]]),
  );
  const lengths = vectors.map((row) => Math.hypot(...row.flat()));
  const odd = lengths.findIndex((length) => Math.abs(length - 1) > UNIT_WITHIN);
  if (odd >= 0)
    throw new InputError(
      `in ${dimension} dimensions, vector ${odd + 1} has the length ${lengths[odd].toPrecision(4)}; one column must hold unit vectors, with all real parts first`,
    );
  return vectors;
}

/** Papers on frames write a column for each line, so a wide matrix is never guessed at. */
function fromMatrix(rows: readonly Entry[][], dimension: number | undefined): readonly Entry[][] {
  const [height, width] = [rows.length, rows[0].length];
  if (dimension === undefined && height < width)
    throw new InputError(
      `it is ${height}×${width}; add ${optionName("hints.dimension", height)} if each column is a line, or ${optionName("hints.dimension", width)} if each row is`,
    );
  if (dimension === undefined || dimension === width) return rows;
  if (dimension !== height)
    throw new InputError(`it is ${height}×${width}, so its dimension is not ${dimension}`);
  return range(width).map((line) => rows.map((row) => row[line]));
}

export const grassmannianExchange: FamilyExchange<GrassmannianDesign> = {
  conventions:
    "Each row of vectors is one line: its length and its phase mean nothing. A block of as many channel uses as " +
    "columns sends one row, scaled to an energy of 1 a use. Rows are counted from 0, and that number is the label.",
  toVariables: (design) => fieldsToVariables(design, { vectors: 2 }),
  toText(design) {
    const parts = Array.from(linesOf(design).parts, (part) => `${part.toFixed(16)}\n`);
    return [0, 1].flatMap((half) => parts.filter((_, at) => at % 2 === half)).join("");
  },
  recognises: (variables) => isColumn(variables) && sizesInName(variables).length > 0,
  fromVariables(variables) {
    const rows = requireArray<Entry[][]>(variables, "vectors" in variables ? "vectors" : "matrix", 2);
    const hinted = "dimension" in variables ? requireArray<number>(variables, "dimension", 0) : undefined;
    if (isColumn(variables)) {
      const [dimension, size] = hinted === undefined ? sizesInName(variables) : [hinted];
      return { vectors: fromColumn(rows.flat(), dimension, size) };
    }
    // A file that names its kind is an export, whose rows are lines.
    return { vectors: fromMatrix(rows, hinted ?? ("kind" in variables ? rows[0].length : undefined)) };
  },
};
