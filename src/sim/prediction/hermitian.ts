import { range } from "../../math/arrays.js";
import type { Formula, Term, Value } from "./formula.js";

// Small Hermitian matrices inside a formula.

/** A complex quantity, whose imaginary part is absent where it is real. */
export type Parts = readonly [re: Value, im?: Value];

/** A complex sum that is yet to be taken. */
export interface Terms {
  readonly re: readonly Term[];
  readonly im: readonly Term[];
}

/** ±a·b*. */
export function timesConjugate([ar, ai]: Parts, [br, bi]: Parts, sign = 1): Terms {
  const term = (own: number, first?: Value, second?: Value): Term[] =>
    first === undefined || second === undefined ? [] : [[own * sign, first, second]];
  return { re: [...term(1, ar, br), ...term(1, ai, bi)], im: [...term(1, ai, br), ...term(-1, ar, bi)] };
}

export function joinTerms(list: readonly Terms[]): Terms {
  return { re: list.flatMap(({ re }) => re), im: list.flatMap(({ im }) => im) };
}

export function takeSum(formula: Formula, { re, im }: Terms): Parts {
  return im.length > 0 ? [formula.sum(re), formula.sum(im)] : [formula.sum(re)];
}

/** A = LDLᴴ, where L is lower triangular with ones on its diagonal. */
export interface Factors {
  /** The entries of L below its diagonal, by rows. */
  readonly lower: readonly (readonly Parts[])[];
  /** The diagonal of D⁻¹. */
  readonly inverses: readonly Value[];
  /** For each vector u that was asked for, uᴴA⁻¹u. */
  readonly forms: readonly Value[];
}

/**
 * Factors a positive definite A whose eigenvalues are at least `least`. `entry` gives its lower triangle.
 * Each of `vectors` is given as the row uᴴ, and goes through the elimination as a further row of A.
 */
export function factorise(
  formula: Formula,
  size: number,
  entry: (row: number, column: number) => Terms,
  least: number,
  vectors: readonly (readonly Parts[])[] = [],
): Factors {
  const lower: Parts[][] = [];
  const inverses: Value[] = [];

  /** Returns a row of L, and the sum that it takes from its diagonal entry. */
  function eliminate(length: number, entryAt: (column: number) => Terms): { row: Parts[]; taken: Term[] } {
    const scaled: Parts[] = [];
    for (let column = 0; column < length; column++) {
      const earlier = scaled.map((value, k) => timesConjugate(value, lower[column][k], -1));
      scaled.push(takeSum(formula, joinTerms([entryAt(column), ...earlier])));
    }
    const row = scaled.map((value, column) => takeSum(formula, timesConjugate(value, [inverses[column]])));
    return { row, taken: row.flatMap((value, k) => timesConjugate(value, scaled[k]).re) };
  }

  for (const index of range(size)) {
    const { row, taken } = eliminate(index, (column) => entry(index, column));
    const pivot = formula.sum([...entry(index, index).re, ...taken.map(([, a, b]): Term => [-1, a, b])]);
    lower.push(row);
    inverses.push(formula.reciprocal(pivot, least));
  }
  const forms = vectors.map((vector) =>
    formula.sum(eliminate(size, (column) => timesConjugate(vector[column], [formula.one])).taken),
  );
  return { lower, inverses, forms };
}

/** The diagonal of A⁻¹, for a real A. */
export function inverseDiagonal(formula: Formula, { lower, inverses }: Factors): Value[] {
  return inverses.map((own, column) => {
    // This column of L⁻¹, from its diagonal down.
    const entries = [formula.one];
    for (const row of lower.slice(column + 1))
      entries.push(formula.sum(entries.map((value, k): Term => [-1, row[column + k][0], value])));
    const below = entries
      .slice(1)
      .map((value, k): Term => [1, formula.times(value, value), inverses[column + 1 + k]]);
    return formula.sum([[1, own, formula.one], ...below]);
  });
}
