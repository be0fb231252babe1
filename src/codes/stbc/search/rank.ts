// Ranks of a small complex matrix that is stored by columns, with each entry's two parts side by side.
// Both functions overwrite the matrix.

/**
 * Gram–Schmidt with pivoting. Counts the columns whose squared residual passes `floor`, up to `most`,
 * and leaves the product of those squares in `volume[0]`. At full rank, that is det(ΔᴴΔ).
 */
export function columnRank(
  matrix: Float64Array,
  rows: number,
  floor: number,
  most: number,
  volume: Float64Array,
): number {
  const height = 2 * rows;
  volume[0] = 1;
  for (let rank = 0; rank < most; rank++) {
    let pivot = -1;
    let largest = floor;
    for (let column = 0; column < matrix.length; column += height) {
      let norm = 0;
      for (let i = column; i < column + height; i++) norm += matrix[i] * matrix[i];
      if (norm > largest) {
        largest = norm;
        pivot = column;
      }
    }
    if (pivot < 0) return rank;
    volume[0] *= largest;
    if (rank + 1 === most) break;
    for (let column = 0; column < matrix.length; column += height) {
      if (column === pivot) continue;
      let re = 0;
      let im = 0;
      for (let i = 0; i < height; i += 2) {
        re += matrix[pivot + i] * matrix[column + i] + matrix[pivot + i + 1] * matrix[column + i + 1];
        im += matrix[pivot + i] * matrix[column + i + 1] - matrix[pivot + i + 1] * matrix[column + i];
      }
      re /= largest;
      im /= largest;
      for (let i = 0; i < height; i += 2) {
        matrix[column + i] -= re * matrix[pivot + i] - im * matrix[pivot + i + 1];
        matrix[column + i + 1] -= re * matrix[pivot + i + 1] + im * matrix[pivot + i];
      }
    }
    matrix.fill(0, pivot, pivot + height);
  }
  return most;
}

/** The known entry above `floor` whose row and column hold the fewest unknowns, or −1. */
function choosePivot(matrix: Float64Array, height: number, floor: number): number {
  let pivot = -1;
  let fewest = Infinity;
  for (let at = 0; at < matrix.length; at += 2) {
    if (!(matrix[at] ** 2 + matrix[at + 1] ** 2 > floor)) continue;
    const row = at % height;
    let inColumn = 0;
    let inRow = 0;
    for (let i = at - row; i < at - row + height; i += 2) if (Number.isNaN(matrix[i])) inColumn++;
    for (let i = row; i < matrix.length; i += height) if (Number.isNaN(matrix[i])) inRow++;
    if ((inColumn + 1) * (inRow + 1) < fewest) {
      fewest = (inColumn + 1) * (inRow + 1);
      pivot = at;
    }
  }
  return pivot;
}

/**
 * A rank, up to `most`, that the matrix has whatever its NaN entries turn out to be. It eliminates on known
 * pivots. An entry stays known where all that goes into it is known, or is multiplied by an exact zero.
 */
export function certainRank(matrix: Float64Array, rows: number, floor: number, most: number): number {
  const height = 2 * rows;
  for (let rank = 0; rank < most; rank++) {
    const pivot = choosePivot(matrix, height, floor);
    if (pivot < 0) return rank;
    const row = pivot % height;
    const norm = matrix[pivot] ** 2 + matrix[pivot + 1] ** 2;
    for (let column = 0; column < matrix.length; column += height) {
      const top = column + row;
      if (top === pivot || (matrix[top] === 0 && matrix[top + 1] === 0)) continue;
      const re = (matrix[top] * matrix[pivot] + matrix[top + 1] * matrix[pivot + 1]) / norm;
      const im = (matrix[top + 1] * matrix[pivot] - matrix[top] * matrix[pivot + 1]) / norm;
      for (let i = 0, from = pivot - row; i < height; i += 2, from += 2) {
        if (matrix[from] === 0 && matrix[from + 1] === 0) continue;
        matrix[column + i] -= re * matrix[from] - im * matrix[from + 1];
        matrix[column + i + 1] -= re * matrix[from + 1] + im * matrix[from];
      }
      matrix.fill(0, top, top + 2);
    }
    matrix.fill(0, pivot - row, pivot - row + height);
  }
  return most;
}
