import { naturalMapping } from "../design.js";
import type { StbcSpec } from "../spec.js";

/**
 * The cost (15) in terms of the inner products g(mi, lj) of column i of matrix m and column j of matrix l:
 *
 *   own · Σₘ Σ_{i≠j} g(mi, mj)²
 *   + Σ_{m<l} pair[m,l] · Σ_{i,j} (g(mi, lj) + sign[m,l] · g(mj, li))²
 *   + Σ_{m<l} trace[m,l] · (Σᵢ g(mi, li))²
 *
 * The matrices are A₁…A_N, B₁…B_N, and the tables are at [m · matrices + l]. Columns have unit norm.
 */
export interface CostCoefficients {
  readonly matrices: number;
  readonly antennas: number;
  readonly own: number;
  readonly pair: Float64Array;
  readonly sign: Float64Array;
  readonly trace: Float64Array;
}

export function coefficientsOf(
  { symbols, antennas, groups }: StbcSpec,
  [own, sameKind, mixed]: readonly number[],
): CostCoefficients {
  const matrices = 2 * symbols;
  const groupOf = naturalMapping(symbols).map(
    (component) => groups?.findIndex((group) => group.includes(component)) ?? component,
  );
  const [pair, sign, trace] = [0, 1, 2].map(() => new Float64Array(matrices * matrices));
  for (let m = 0; m < matrices; m++) {
    for (let l = 0; l < matrices; l++) {
      const isSameKind = m < symbols === l < symbols;
      const at = m * matrices + l;
      sign[at] = isSameKind ? 1 : -1;
      if (groupOf[m] !== groupOf[l]) pair[at] = isSameKind ? 2 * sameKind : mixed;
      else if (isSameKind && m !== l) trace[at] = (8 * sameKind) / antennas;
    }
  }
  return { matrices, antennas, own, pair, sign, trace };
}

/** Inner products of columns: that of the columns with the numbers a and b is `table[a · stride + b]`. */
export interface Gram {
  readonly table: Float64Array;
  readonly stride: number;
}

export function fillGram({ table, stride }: Gram, columns: Float64Array, slots: number): void {
  for (let a = 0; a < stride; a++) {
    for (let b = 0; b <= a; b++) {
      let total = 0;
      for (let row = 0; row < slots; row++) total += columns[a * slots + row] * columns[b * slots + row];
      table[a * stride + b] = total;
      table[b * stride + a] = total;
    }
  }
}

/**
 * The cost of the code whose columns have the numbers `ids`. Where `slopes` is given, it also adds the
 * derivative by the inner product of the columns at positions p < q to `slopes[p · ids.length + q]`.
 */
export function costOf(
  coefficients: CostCoefficients,
  { table, stride }: Gram,
  ids: Int32Array,
  slopes?: Float64Array,
): number {
  const { matrices, antennas, own } = coefficients;
  const count = ids.length;
  let cost = 0;
  for (let m = 0, first = 0; m < matrices; m++, first += antennas) {
    for (let p = first; p < first + antennas; p++) {
      for (let q = p + 1; q < first + antennas; q++) {
        const g = table[ids[p] * stride + ids[q]];
        cost += 2 * own * g * g;
        if (slopes) slopes[p * count + q] += 4 * own * g;
      }
    }
    for (let l = m + 1, second = first + antennas; l < matrices; l++, second += antennas) {
      const pair = coefficients.pair[m * matrices + l];
      const sign = coefficients.sign[m * matrices + l];
      const tie = coefficients.trace[m * matrices + l];
      let squares = 0;
      let trace = 0;
      for (let i = 0; i < antennas; i++) {
        const row = ids[first + i] * stride;
        const other = ids[second + i] * stride;
        const g = table[row + ids[second + i]];
        trace += g;
        squares += (1 + sign) * g * g;
        for (let j = i + 1; j < antennas; j++) {
          const entry = table[row + ids[second + j]] + sign * table[other + ids[first + j]];
          squares += entry * entry;
          if (!slopes) continue;
          slopes[(first + i) * count + second + j] += 4 * pair * entry;
          slopes[(first + j) * count + second + i] += 4 * pair * entry * sign;
        }
      }
      cost += 2 * pair * squares + tie * trace * trace;
      for (let i = 0; slopes && i < antennas; i++) {
        const at = (first + i) * count + second + i;
        slopes[at] +=
          4 * pair * (1 + sign) * table[ids[first + i] * stride + ids[second + i]] + 2 * tie * trace;
      }
    }
  }
  return cost;
}
