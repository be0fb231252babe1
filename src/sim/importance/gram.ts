// Small complex matrices in flat arrays, for loops that run once a frame.
//
// A general matrix lies row by row, each entry as its real and then its imaginary part.
// A Hermitian or lower triangular matrix of size n takes n² numbers: for i ≥ j, entry (i, j) has its real
// part at [i·n + j], and for i > j its imaginary part at [j·n + i].
import { adjoint, type Matrix, product } from "../../math/matrix.js";

export function flatten(matrix: Matrix): Float64Array {
  return Float64Array.from(matrix.flat(2));
}

/** The Hermitian matrix (AᴴB + BᴴA)/2. */
export function crossGram(first: Matrix, second: Matrix): Float64Array {
  const cross = product(adjoint(first), second);
  const n = cross.length;
  const gram = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      gram[j * n + i] = (cross[i][j][1] - cross[j][i][1]) / 2;
      gram[i * n + j] = (cross[i][j][0] + cross[j][i][0]) / 2;
    }
  }
  return gram;
}

export function squaredLength(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}

/** Adds `factor` · A·x to each of the vectors that lie end to end in `out`, for those in `vectors`. */
export function addProducts(
  out: Float64Array,
  matrix: Float64Array,
  columns: number,
  vectors: Float64Array,
  factor: number,
): void {
  for (let from = 0, to = 0; from < vectors.length; from += 2 * columns) {
    for (let row = 0; row < matrix.length; row += 2 * columns, to += 2) {
      let re = 0;
      let im = 0;
      for (let j = 0; j < 2 * columns; j += 2) {
        re += matrix[row + j] * vectors[from + j] - matrix[row + j + 1] * vectors[from + j + 1];
        im += matrix[row + j] * vectors[from + j + 1] + matrix[row + j + 1] * vectors[from + j];
      }
      out[to] += factor * re;
      out[to + 1] += factor * im;
    }
  }
}

/**
 * Turns the first `pivots` columns of a Hermitian matrix into those of its Cholesky factor L, in place,
 * and leaves the Schur complement in the rest. Returns the determinant of that leading block.
 */
export function factorise(matrix: Float64Array, n: number, pivots: number): number {
  let determinant = 1;
  for (let k = 0; k < pivots; k++) {
    const pivot = matrix[k * n + k];
    determinant *= pivot;
    matrix[k * n + k] = Math.sqrt(pivot);
    const inverse = 1 / matrix[k * n + k];
    for (let i = k + 1; i < n; i++) {
      const re = matrix[i * n + k] * inverse;
      const im = matrix[k * n + i] * inverse;
      matrix[i * n + k] = re;
      matrix[k * n + i] = im;
      matrix[i * n + i] -= re * re + im * im;
      for (let j = k + 1; j < i; j++) {
        matrix[i * n + j] -= re * matrix[j * n + k] + im * matrix[k * n + j];
        matrix[j * n + i] -= im * matrix[j * n + k] - re * matrix[k * n + j];
      }
    }
  }
  return determinant;
}

/** Solves the first `rows` rows of Lᴴz = u in place. The entries of z from there on are given. */
export function solveAdjoint(factor: Float64Array, n: number, rows: number, z: Float64Array): void {
  for (let j = rows - 1; j >= 0; j--) {
    let re = z[2 * j];
    let im = z[2 * j + 1];
    for (let i = j + 1; i < n; i++) {
      re -= factor[i * n + j] * z[2 * i] + factor[j * n + i] * z[2 * i + 1];
      im -= factor[i * n + j] * z[2 * i + 1] - factor[j * n + i] * z[2 * i];
    }
    z[2 * j] = re / factor[j * n + j];
    z[2 * j + 1] = im / factor[j * n + j];
  }
}
