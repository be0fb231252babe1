// Ranks of a small complex matrix that is stored by rows, with each entry's two parts side by side.
// Both functions overwrite the matrix.
import { popcount } from "../../../math/bits.js";

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/**
 * Householder's QR, with the longest column first. The rank counts the squared diagonal entries of R above
 * `floor`. The determinant is that of ΔᴴΔ, and is 0 below full rank.
 */
export function rankAndDeterminant(
  matrix: Float64Array,
  { rows, columns }: Shape,
  floor: number,
): [number, number] {
  const width = 2 * columns;
  const end = rows * width;
  let determinant = 1;
  for (let rank = 0, done = 0; rank < columns; rank++) {
    const top = rank * width;
    let pivot = -1;
    let longest = floor;
    for (let column = 0; column < columns; column++) {
      if ((done >> column) & 1) continue;
      let square = 0;
      for (let at = top + 2 * column; at < end; at += width) square += matrix[at] ** 2 + matrix[at + 1] ** 2;
      if (square <= longest) continue;
      longest = square;
      pivot = column;
    }
    if (pivot < 0) return [rank, 0];
    determinant *= longest;
    done |= 1 << pivot;

    // The pivot column becomes the normal of the mirror, by moving its head away from zero.
    const head = top + 2 * pivot;
    const length = Math.sqrt(longest);
    const size = Math.sqrt(matrix[head] ** 2 + matrix[head + 1] ** 2);
    matrix[head] += size > 0 ? (length * matrix[head]) / size : length;
    matrix[head + 1] += size > 0 ? (length * matrix[head + 1]) / size : 0;
    const scale = 1 / (length * (length + size));
    for (let column = 0; column < columns; column++) {
      if ((done >> column) & 1) continue;
      const apart = 2 * (column - pivot);
      let re = 0;
      let im = 0;
      for (let at = head; at < end; at += width) {
        re += scale * (matrix[at] * matrix[at + apart] + matrix[at + 1] * matrix[at + apart + 1]);
        im += scale * (matrix[at] * matrix[at + apart + 1] - matrix[at + 1] * matrix[at + apart]);
      }
      for (let at = head; at < end; at += width) {
        matrix[at + apart] -= re * matrix[at] - im * matrix[at + 1];
        matrix[at + apart + 1] -= re * matrix[at + 1] + im * matrix[at];
      }
    }
  }
  return [columns, determinant];
}

/**
 * Whether a matrix has at least this rank, whatever its open entries turn out to be. `open` has a bit for each in a
 * word for each row, and is overwritten too. It takes rows from each other on settled pivots whose squares pass `floor`.
 */
export function mustReachRank(
  matrix: Float64Array,
  open: Int32Array,
  { rows, columns }: Shape,
  rank: number,
  floor: number,
): boolean {
  const width = 2 * columns;
  for (let found = 0; found < rank; found++) {
    // The best pivot spreads the open entries least.
    let pivotRow = -1;
    let pivotColumn = 0;
    let least = Infinity;
    for (let column = 0; column < columns; column++) {
      let openAbove = 1;
      for (let row = 0; row < rows; row++) openAbove += (open[row] >> column) & 1;
      for (let row = 0, at = 2 * column; row < rows; row++, at += width) {
        if ((open[row] >> column) & 1 || matrix[at] ** 2 + matrix[at + 1] ** 2 <= floor) continue;
        const spread = openAbove * (1 + popcount(open[row]));
        if (spread >= least) continue;
        least = spread;
        pivotRow = row;
        pivotColumn = column;
      }
    }
    if (pivotRow < 0) return false;
    if (found + 1 < rank) eliminate(matrix, open, columns, pivotRow, pivotColumn);
  }
  return true;
}

/** Clears the pivot's column from the other rows, and then its own row. */
function eliminate(
  matrix: Float64Array,
  open: Int32Array,
  columns: number,
  pivotRow: number,
  pivotColumn: number,
): void {
  const from = 2 * columns * pivotRow;
  const [a, b] = [matrix[from + 2 * pivotColumn], matrix[from + 2 * pivotColumn + 1]];
  let reached = open[pivotRow];
  for (let column = 0; column < columns; column++)
    if (matrix[from + 2 * column] !== 0 || matrix[from + 2 * column + 1] !== 0) reached |= 1 << column;
  for (let row = 0; row < open.length; row++) {
    if (row === pivotRow) continue;
    const to = 2 * columns * row;
    const c = matrix[to + 2 * pivotColumn];
    const d = matrix[to + 2 * pivotColumn + 1];
    if ((open[row] >> pivotColumn) & 1) open[row] = (open[row] | reached) & ~(1 << pivotColumn);
    else if (c !== 0 || d !== 0) {
      open[row] |= open[pivotRow];
      const re = (c * a + d * b) / (a * a + b * b);
      const im = (d * a - c * b) / (a * a + b * b);
      for (let at = 0; at < 2 * columns; at += 2) {
        matrix[to + at] -= re * matrix[from + at] - im * matrix[from + at + 1];
        matrix[to + at + 1] -= re * matrix[from + at + 1] + im * matrix[from + at];
      }
    }
    matrix[to + 2 * pivotColumn] = 0;
    matrix[to + 2 * pivotColumn + 1] = 0;
  }
  matrix.fill(0, from, from + 2 * columns);
  open[pivotRow] = 0;
}
