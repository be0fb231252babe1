import type { z } from "zod";
import { InputError } from "../../common/errors.js";
import { expected, readBy } from "../../common/schema.js";
import { range } from "../../math/arrays.js";
import { type Complex, conjugate, type Entry, energy, minus, plus, scaled } from "../../math/complex.js";
import { hermitianEigenvalues, lowRankFactor } from "../../math/hermitian.js";
import { type Matrix, realTrace, tabulate, toMatrix } from "../../math/matrix.js";
import type { Correlation } from "../link.js";

/** On either side of a link. */
export const MOST_ANTENNAS = 64;
/** What rounding a matrix to three decimals can do to one entry. */
const ROUNDING = 1e-3;
/** A covariance estimated from normalised measurements has a mean diagonal this near to 1. */
const POWER_TOLERANCE = 0.02;
const NEGLIGIBLE_POWER = 1e-10;

const isEntry = (value: unknown): value is Entry =>
  Number.isFinite(value) || (Array.isArray(value) && value.length === 2 && value.every(Number.isFinite));

function requireSquare(rows: readonly unknown[]): asserts rows is Entry[][] {
  if (rows.length < 1 || rows.length > MOST_ANTENNAS)
    throw new InputError(`has ${rows.length} rows, but must have 1 to ${MOST_ANTENNAS}`);
  for (const [i, row] of rows.entries()) {
    if (!Array.isArray(row) || row.length !== rows.length) {
      throw new InputError(
        `must be a square matrix, so each of its ${rows.length} rows needs ${rows.length} entries, and row ${i + 1} has ${Array.isArray(row) ? row.length : 1}`,
      );
    }
    const fault = row.findIndex((entry) => !isEntry(entry));
    if (fault >= 0) {
      const { error } = expected("a finite number, or [re, im]");
      throw new InputError(`row ${i + 1}, column ${fault + 1} ${error({ input: row[fault] })}`);
    }
  }
}

/** Refuses what is no correlation matrix, and mends what rounding did to one that is. */
function mended(matrix: Matrix): Matrix {
  const size = matrix.length;
  const power = realTrace(matrix) / size;
  if (!(Math.abs(power - 1) <= POWER_TOLERANCE)) {
    const mean = Number(power.toPrecision(4));
    throw new InputError(
      `its diagonal must average 1, since fading has unit mean power, but averages ${mean}${power > 0 ? "; divide the matrix by that" : ""}`,
    );
  }
  const hermitian = tabulate(size, size, (i, j) => {
    const mirrored = conjugate(matrix[j][i]);
    if (energy(minus(matrix[i][j], mirrored)) > (2 * ROUNDING) ** 2) {
      throw new InputError(
        `must be Hermitian, but row ${i + 1}, column ${j + 1} is not the conjugate of row ${j + 1}, column ${i + 1}`,
      );
    }
    return scaled(plus(matrix[i][j], mirrored), 0.5 / power);
  });
  const least = hermitianEigenvalues(hermitian)[size - 1];
  if (!(least >= -ROUNDING * Math.sqrt(size))) {
    throw new InputError(
      `must be positive semidefinite, but has the eigenvalue ${Number(least.toPrecision(3))}`,
    );
  }
  const load = Math.max(0, -least);
  return tabulate(size, size, (i, j) =>
    scaled(plus(hermitian[i][j], [i === j ? load : 0, 0]), 1 / (1 + load)),
  );
}

/** Checks all that can be known without the link. Text names a file, which is read later. */
export function readCorrelation(value: unknown): Correlation {
  if (typeof value === "number" && Math.abs(value) <= 1) return value;
  if (typeof value === "string" && value.trim() !== "") return value;
  if (!Array.isArray(value))
    throw new InputError(expected("a number from -1 to 1, a matrix, or a file").error({ input: value }));
  requireSquare(value);
  mended(toMatrix(value));
  return value;
}

export const correlationSchema: z.ZodType<Correlation> = readBy(readCorrelation).meta({
  type: ["number", "string", "array"],
});

/** R for `size` antennas, which `side` names for an error, as in "transmit". */
export function correlationMatrix(correlation: Correlation | undefined, size: number, side: string): Matrix {
  const value = readCorrelation(correlation ?? 0);
  if (typeof value === "number")
    return tabulate(size, size, (i, j): Complex => [value ** Math.abs(i - j), 0]);
  if (typeof value === "string") throw new InputError("a file is not read here; give the matrix itself");
  if (value.length !== size) {
    throw new InputError(
      `is ${value.length} × ${value.length}, but the link has ${size} ${side} antenna${size === 1 ? "" : "s"}`,
    );
  }
  return mended(toMatrix(value));
}

/** A square F with FFᴴ = R. Its columns past R's rank are zero. */
export function factorOf(matrix: Matrix): Matrix {
  const columns = lowRankFactor(matrix.length, (i, j) => matrix[i][j], NEGLIGIBLE_POWER);
  return range(matrix.length).map((i) => range(matrix.length).map((k): Complex => columns[k]?.[i] ?? [0, 0]));
}
