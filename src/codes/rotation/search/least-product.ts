import type { Matrix } from "../../../math/matrix.js";
import { type SymbolDifferences, ZERO_SQUARE } from "../differences.js";

/**
 * The least squared product distance of a rotation, which is 0 without full diversity. It keeps δ·matrix for each
 * beginning of a difference δ, so that a whole difference costs one row, and it stops at the first product of 0.
 */
export function leastSquaredProduct(matrix: Matrix, { re, im }: SymbolDifferences): number {
  const size = matrix.length;
  const width = 2 * size;
  // Each difference of one symbol times each row, by row, difference and coordinate: re·x, im·y, re·y and im·x.
  const terms = Float64Array.from(
    matrix.flatMap((row) =>
      re.flatMap((a, k) => row.flatMap(([x, y]) => [a * x, im[k] * y, a * y, im[k] * x])),
    ),
  );
  // For each row, the coordinates of the sum over the rows above it, with their two parts side by side.
  const sums = new Float64Array(width * size);
  let least = Infinity;

  function extend(row: number, isZero: boolean): void {
    const from = row * width;
    const isLast = row === size - 1;
    // δ and −δ are alike, so the first symbol that differs needs one sign only.
    const end = isZero ? (re.length + 1) / 2 : re.length;
    for (let k = isZero && isLast ? 1 : 0; k < end && least > 0; k++) {
      let product = 1;
      for (let i = from, at = 2 * width * (row * re.length + k); i < from + width; i += 2, at += 4) {
        const x = sums[i] + terms[at] - terms[at + 1];
        const y = sums[i + 1] + terms[at + 2] + terms[at + 3];
        if (isLast) {
          const square = x * x + y * y;
          product *= square > ZERO_SQUARE ? square : 0;
        } else {
          sums[i + width] = x;
          sums[i + width + 1] = y;
        }
      }
      if (isLast) least = Math.min(least, product);
      else extend(row + 1, isZero && k === 0);
    }
  }
  extend(0, true);
  return least;
}
