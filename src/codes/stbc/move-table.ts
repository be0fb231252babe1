import type { Coupling } from "./coupling.js";

/**
 * The cost as a function of each one column x, with all the others fixed: xᵀQx + 2bᵀx and a constant.
 * Entries are ±1 here, so costs are w² times the true ones.
 *
 * Column c has its entries, the diagonal of its Q and its b at [c · slots + row]. Its whole Q, which only
 * weights above 1 need, is at [(c · slots + row) · slots + other]. The rows that it uses are at [c · w + k].
 */
export class MoveTable {
  readonly entries: Float64Array;
  readonly rows: Int32Array;
  readonly diagonal: Float64Array;
  readonly quadratic: Float64Array;
  readonly linear: Float64Array;
  readonly count: number;

  constructor(
    private coupling: Coupling,
    readonly slots: number,
    readonly weight: number,
  ) {
    this.count = coupling.matrices * coupling.antennas;
    this.entries = new Float64Array(this.count * slots);
    this.rows = new Int32Array(this.count * weight);
    this.diagonal = new Float64Array(this.count * slots);
    this.linear = new Float64Array(this.count * slots);
    this.quadratic = new Float64Array(weight > 1 ? this.count * slots * slots : 0);
  }

  /** Builds the table by adding the columns one by one to a code of zeros. */
  load(columns: Float64Array, coupling: Coupling): void {
    const { slots, weight } = this;
    this.coupling = coupling;
    for (const table of [this.entries, this.diagonal, this.quadratic, this.linear]) table.fill(0);
    for (let column = 0, used = 0; column < this.count; column++) {
      for (let row = 0; row < slots; row++) if (columns[column * slots + row] !== 0) this.rows[used++] = row;
    }
    for (let column = 0; column < this.count; column++) {
      for (let k = column * weight; k < (column + 1) * weight; k++) {
        this.put(column, this.rows[k], columns[column * slots + this.rows[k]], 1);
      }
    }
  }

  /** Replaces entry `k` of the list `rows` by `sign` in `row`. */
  move(k: number, row: number, sign: number): void {
    const column = Math.floor(k / this.weight);
    this.put(column, this.rows[k], this.entries[column * this.slots + this.rows[k]], -1);
    this.rows[k] = row;
    this.put(column, row, sign, 1);
  }

  /** Adds (`change` 1) or takes away (−1) one entry, and updates every other column's Q and b. */
  private put(column: number, row: number, value: number, change: number): void {
    const { slots, entries, diagonal, linear } = this;
    const { matrices, antennas, own, pair, sign, trace } = this.coupling;
    const i = column % antennas;
    const first = column - i;
    const m = first / antennas;
    const step = change * value;
    entries[column * slots + row] = 0;
    for (let l = 0, second = 0; l < matrices; l++, second += antennas) {
      const at = m * matrices + l;
      const factor = l === m ? 2 * own : 2 * pair[at];
      const cross = l === m ? 0 : factor * sign[at] * step;
      const facing = l === m ? 0 : factor + factor * sign[at] + trace[at];
      for (let j = 0; j < antennas; j++) {
        const target = second + j;
        const curvature = change * (j === i ? facing : factor);
        diagonal[target * slots + row] += curvature;
        if (this.weight > 1) this.bend(target, column, row, curvature * value);
        if (j === i || cross === 0) continue;
        linear[target * slots + row] += cross * this.inner(first + j, second + i);
        const overlap = cross * entries[target * slots + row];
        if (overlap === 0) continue;
        this.pull(second + i, first + j, overlap);
        this.pull(first + j, second + i, overlap);
      }
      if (trace[at] !== 0) this.putTrace(first, second, i, row, trace[at] * step);
    }
    if (change > 0) entries[column * slots + row] = value;
  }

  private putTrace(first: number, second: number, i: number, row: number, factor: number): void {
    const facing = (second + i) * this.slots + row;
    for (let j = 0; j < this.coupling.antennas; j++) {
      if (j === i) continue;
      this.linear[facing] += factor * this.inner(first + j, second + j);
      this.pull(first + j, second + j, factor * this.entries[facing]);
      this.pull(second + j, first + j, factor * this.entries[facing]);
    }
  }

  private inner(first: number, second: number): number {
    const { slots, weight, entries, rows } = this;
    let total = 0;
    for (let k = first * weight; k < (first + 1) * weight; k++) {
      total += entries[first * slots + rows[k]] * entries[second * slots + rows[k]];
    }
    return total;
  }

  /** b of `target` gains `factor` times the column `source`. */
  private pull(target: number, source: number, factor: number): void {
    const { slots, weight, rows } = this;
    for (let k = source * weight; k < (source + 1) * weight; k++) {
      this.linear[target * slots + rows[k]] += factor * this.entries[source * slots + rows[k]];
    }
  }

  /** Q of `target` gains `factor` times the other entries of `source`, in the line and column `row`. */
  private bend(target: number, source: number, row: number, factor: number): void {
    const { slots, weight, rows, quadratic } = this;
    for (let k = source * weight; k < (source + 1) * weight; k++) {
      const gain = factor * this.entries[source * slots + rows[k]];
      quadratic[(target * slots + row) * slots + rows[k]] += gain;
      quadratic[(target * slots + rows[k]) * slots + row] += gain;
    }
  }
}
