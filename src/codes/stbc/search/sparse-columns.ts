import { range } from "../../../math/arrays.js";
import { binomial } from "../../../math/combinations.js";

/**
 * All the columns of `slots` entries of which `weight` are ±1, numbered without being listed.
 * The low `weight` bits of a number are the signs, and the rest is the rank of the set of rows
 * in the combinatorial number system.
 */
export class SparseColumnIndex {
  readonly size: number;
  /** C(row, k) at [k · slots + row]. */
  private readonly choices: Float64Array;

  constructor(
    readonly slots: number,
    readonly weight: number,
  ) {
    this.size = binomial(slots, weight) * 2 ** weight;
    this.choices = Float64Array.from(range((weight + 1) * slots), (i) =>
      binomial(i % slots, Math.floor(i / slots)),
    );
  }

  /** Writes column `index` at `offset`, with entries of ±`magnitude`. */
  write(index: number, out: Float64Array, offset: number, magnitude: number): void {
    let rank = index >>> this.weight;
    for (let row = this.slots - 1, k = this.weight; row >= 0; row--) {
      const below = this.choices[k * this.slots + row];
      const isUsed = k > 0 && below <= rank;
      out[offset + row] = isUsed ? ((index >> (k - 1)) & 1 ? -magnitude : magnitude) : 0;
      if (isUsed) {
        rank -= below;
        k--;
      }
    }
  }

  /** The number of the column that has the signs of the one at `offset`. */
  indexOf(columns: Float64Array, offset: number): number {
    let [rank, signs, k] = [0, 0, 0];
    for (let row = 0; row < this.slots; row++) {
      if (columns[offset + row] === 0) continue;
      if (columns[offset + row] < 0) signs |= 1 << k;
      rank += this.choices[++k * this.slots + row];
    }
    return rank * 2 ** this.weight + signs;
  }
}
