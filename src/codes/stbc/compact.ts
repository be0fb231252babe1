import type { Entry } from "../../math/complex.js";
import { tabulate } from "../../math/matrix.js";

// The compact notation of Torrieri and Valenti 2010, Appendix, for columns with one entry of ±1:
// entry (n, i) is ± the row, counted from 1, of the entry in column i of matrix n.

type Matrices = readonly (readonly (readonly Entry[])[])[];

export function fromCompact(compact: readonly (readonly number[])[], slots: number): number[][][] {
  return compact.map((columns) =>
    tabulate(slots, columns.length, (row, column) =>
      Math.abs(columns[column]) === row + 1 ? Math.sign(columns[column]) : 0,
    ),
  );
}

/** `undefined` where a column is not of that form. */
export function toCompact(matrices: Matrices): number[][] | undefined {
  const compact = matrices.map((matrix) =>
    matrix[0].map((_, column) => {
      const entries = matrix.flatMap((row, index) =>
        row[column] === 0 ? [] : [{ value: row[column], index }],
      );
      const [{ value = 0, index = 0 } = {}] = entries;
      return entries.length === 1 && (value === 1 || value === -1) ? value * (index + 1) : 0;
    }),
  );
  return compact.flat().includes(0) ? undefined : compact;
}
