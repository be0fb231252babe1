import type { Random } from "../../math/random.js";
import type { Coupling } from "./coupling.js";
import { MoveTable } from "./move-table.js";

/** The shortest tenure, as a fraction of the entries. No one value suits all sizes, so each run draws its own. */
const TENURE = { least: 0.1, most: 0.45 };

/**
 * Tabu search over sparse columns. A move takes one entry of one column to any free row and sign, so at
 * weight 1 it reaches every other column. An entry that was left may not return for a while, unless that
 * gives the best cost so far.
 */
export class TabuSearch {
  private readonly table: MoveTable;
  /** The step at which an entry may return, at [2 · (column · slots + row) + (1 for −1)]. */
  private readonly freeAt: Int32Array;
  private readonly field: Float64Array;
  /** The best move of the latest scan: its place in the table's `rows`, and the entry as in `freeAt`. */
  private movedFrom = 0;
  private movedTo = 0;

  constructor(coupling: Coupling, slots: number, weight: number) {
    this.table = new MoveTable(coupling, slots, weight);
    this.freeAt = new Int32Array(2 * this.table.entries.length);
    this.field = new Float64Array(slots);
  }

  /** Changes `columns`, of entries ±1, to the best code met. Returns the number of moves. */
  run(columns: Float64Array, coupling: Coupling, random: Random, moves: number): number {
    const { table, freeAt } = this;
    const { slots, weight, entries, rows } = table;
    const tenure = Math.ceil((TENURE.least + (TENURE.most - TENURE.least) * random.uniform()) * rows.length);
    table.load(columns, coupling);
    freeAt.fill(0);
    let aboveBest = 0;
    for (let step = 0; step < moves; step++) {
      const change = this.scan(step, -aboveBest - 1e-9, random.below(table.count), random.below(2));
      if (change === Infinity) return step;
      const { movedFrom, movedTo } = this;
      const left = Math.floor(movedFrom / weight) * slots + rows[movedFrom];
      freeAt[2 * left + (entries[left] < 0 ? 1 : 0)] = step + 1 + tenure + random.below(tenure + 1);
      table.move(movedFrom, (movedTo >> 1) % slots, movedTo & 1 ? -1 : 1);
      aboveBest += change;
      if (aboveBest <= 1e-9) {
        aboveBest = 0;
        columns.set(entries);
      }
    }
    return moves;
  }

  /** Finds the allowed move of least change. Of equals it takes the first from column `start` on. */
  private scan(step: number, aspiration: number, start: number, evenSign: number): number {
    const { slots, weight, count, entries, rows, diagonal, linear } = this.table;
    let least = Infinity;
    for (let turn = 0, column = start; turn < count; turn++, column = column + 1 === count ? 0 : column + 1) {
      const base = column * slots;
      for (let k = column * weight; k < (column + 1) * weight; k++) {
        const field = weight === 1 ? linear : this.fieldWithout(column, k);
        const offset = weight === 1 ? base : 0;
        const from = rows[k];
        const present = diagonal[base + from] + 2 * entries[base + from] * field[offset + from];
        for (let row = 0; row < slots; row++) {
          const pull = field[offset + row];
          let change = diagonal[base + row] - 2 * Math.abs(pull) - present;
          if (change >= least || (row !== from && entries[base + row] !== 0)) continue;
          // The better sign first, and the other where that one is barred.
          let negative = pull === 0 ? evenSign : Number(pull > 0);
          for (
            let tries = 0;
            tries < 2 && change < least;
            tries++, negative ^= 1, change += 4 * Math.abs(pull)
          ) {
            const entry = 2 * (base + row) + negative;
            if (
              entries[base + row] === 1 - 2 * negative ||
              (this.freeAt[entry] > step && change >= aspiration)
            )
              continue;
            least = change;
            this.movedFrom = k;
            this.movedTo = entry;
          }
        }
      }
    }
    return least;
  }

  /** b + Qz, where z is the column without its entry `k`. */
  private fieldWithout(column: number, k: number): Float64Array {
    const { field } = this;
    const { slots, weight, entries, rows, quadratic, linear } = this.table;
    for (let row = 0; row < slots; row++) field[row] = linear[column * slots + row];
    for (let other = column * weight; other < (column + 1) * weight; other++) {
      if (other === k) continue;
      const at = column * slots + rows[other];
      for (let row = 0; row < slots; row++) field[row] += entries[at] * quadratic[at * slots + row];
    }
    return field;
  }
}
