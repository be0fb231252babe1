import { connectedGroups, dot, range } from "../../../math/arrays.js";
import { lowRankFactor } from "../../../math/hermitian.js";
import type { Matrix } from "../../../math/matrix.js";
import { type Constellation, differencesOf, type Unit, unitsOf } from "../../../sim/constellation.js";
import { componentMatrices, type StbcDesign } from "../design.js";
import { certainRank, columnRank } from "./rank.js";

/** A singular value below this fraction of a difference's size counts as zero. */
export const RANK_TOLERANCE = 1e-5;
const INTERFERENCE_TOLERANCE = 1e-6;

export interface RankAndGain {
  /** The least rank of a codeword difference Δ that was met. */
  diversity: number;
  /** The least det(ΔᴴΔ) that was met. */
  codingGain: number;
  /** Whether every difference was met or ruled out. Otherwise the two figures are upper bounds. */
  exact: boolean;
  /** The mean rank of the differences in one or two units, which gives a search a slope. */
  nearRank: number;
}

function flatten(matrix: Matrix): Float64Array {
  const flat = new Float64Array(2 * matrix.length * matrix[0].length);
  for (const [row, entries] of matrix.entries()) {
    for (const [column, entry] of entries.entries()) flat.set(entry, 2 * (column * matrix.length + row));
  }
  return flat;
}

/** Whether CᴴD + DᴴC is other than zero. */
function interfere(c: Float64Array, d: Float64Array, height: number): boolean {
  const floor = INTERFERENCE_TOLERANCE ** 2 * dot(c, c) * dot(d, d) * (height / c.length) ** 2;
  for (let i = 0; i < c.length; i += height) {
    for (let j = 0; j <= i; j += height) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < height; k += 2) {
        re +=
          c[i + k] * d[j + k] +
          c[i + k + 1] * d[j + k + 1] +
          d[i + k] * c[j + k] +
          d[i + k + 1] * c[j + k + 1];
        im +=
          c[i + k] * d[j + k + 1] -
          c[i + k + 1] * d[j + k] +
          d[i + k] * c[j + k + 1] -
          d[i + k + 1] * c[j + k];
      }
      if (re * re + im * im > floor) return true;
    }
  }
  return false;
}

/**
 * The least rank and determinant over all codeword differences.
 *
 * ΔᴴΔ is a sum over the groups that do not interfere, and adding a positive semidefinite matrix lowers
 * neither figure, so one group at a time is enough. Within a group it walks a tree of differences, and
 * leaves a branch once the entries that are already final prove that the rank cannot fall.
 */
export class DifferenceSearch {
  readonly groups: Unit[][];
  private readonly matrices: Float64Array[];
  private readonly rows: number;
  private readonly columns: number;

  constructor(design: StbcDesign, symbols: readonly Constellation[]) {
    const matrices = componentMatrices(design, symbols);
    [this.rows, this.columns] = [matrices[0].length, matrices[0][0].length];
    this.matrices = matrices.map(flatten);
    const units = unitsOf(symbols);
    const linked = (a: number, b: number): boolean =>
      units[a].components.some((c) =>
        units[b].components.some((d) => interfere(this.matrices[c], this.matrices[d], 2 * this.rows)),
      );
    this.groups = connectedGroups(units.length, linked).map((group) => group.map((index) => units[index]));
  }

  /** Group `index` with the points of other constellations, whose units must be of the same form. */
  regroup(index: number, symbols: readonly Constellation[]): Unit[] {
    return unitsOf(symbols).filter((unit) =>
      this.groups[index].some(({ components }) => components.includes(unit.components[0])),
    );
  }

  /** `budget` is in floating-point operations, roughly. */
  run(
    budget: number,
    tolerance = RANK_TOLERANCE,
    groups: readonly (readonly Unit[])[] = this.groups,
  ): RankAndGain {
    const least = {
      diversity: Math.min(this.rows, this.columns),
      codingGain: this.rows < this.columns ? 0 : Infinity,
      exact: true,
      nearRank: 0,
    };
    const walks = groups.map((group) => this.walker(this.inPruningOrder(group), tolerance, least));
    // Differences in few units come first: they give good bounds early.
    let left = budget;
    let ranks = 0;
    let count = 0;
    for (const changed of [1, 2]) {
      for (const walk of walks) {
        const done = walk(changed, changed === 1 ? Infinity : left);
        left -= done.work;
        ranks += done.ranks;
        count += done.count;
      }
    }
    least.nearRank = ranks / count;
    for (const [index, walk] of walks.entries()) {
      if (groups[index].length > 2 && least.diversity > this.leastPossibleRank(groups[index]))
        left -= walk(Infinity, left).work;
    }
    least.exact =
      left > 0 ||
      groups.every((group) => least.diversity <= this.leastPossibleRank(group) && least.codingGain === 0);
    return least;
  }

  /** Chooses the units from the deepest up, each to leave as many entries final above it as it can. */
  private inPruningOrder(group: readonly Unit[]): Unit[] {
    const entries = range(this.rows * this.columns);
    const touches = group.map(({ components }) =>
      entries.filter((at) =>
        components.some((c) => this.matrices[c][2 * at] || this.matrices[c][2 * at + 1]),
      ),
    );
    const open = new Set<number>();
    const left = range(group.length);
    const order: Unit[] = [];
    while (left.length > 0) {
      const opened = left.map((unit) => touches[unit].filter((at) => !open.has(at)).length);
      const [unit] = left.splice(opened.indexOf(Math.min(...opened)), 1);
      for (const at of touches[unit]) open.add(at);
      order.unshift(group[unit]);
    }
    return order;
  }

  /** Independent matrices never sum to zero. With one antenna the determinant is still to be found, so −1. */
  private leastPossibleRank(group: readonly Unit[]): number {
    if (this.columns === 1) return -1;
    const matrices = group.flatMap((unit) => unit.components.map((component) => this.matrices[component]));
    const factor = lowRankFactor(matrices.length, (a, b) => [dot(matrices[a], matrices[b]), 0], 1e-6);
    return factor.length === matrices.length ? 1 : 0;
  }

  private walker(
    group: readonly Unit[],
    tolerance: number,
    least: RankAndGain,
  ): (changed: number, budget: number) => { work: number; ranks: number; count: number } {
    const { rows, columns } = this;
    const size = 2 * rows * columns;
    const parts = group.map((unit) => unit.components.map((component) => this.matrices[component]));
    const differences = group.map((unit) => differencesOf(unit).map(({ values }) => values));
    const sums = group.concat(group[0]).map(() => new Float64Array(size));
    // At each depth, NaN marks the entries that deeper units can still change.
    const open = sums.map((sum, depth) =>
      sum.map((_, at) =>
        parts.slice(depth).some((own) => own.some((m) => m[at & ~1] !== 0 || m[at | 1] !== 0))
          ? Number.NaN
          : 0,
      ),
    );
    const canPrune = open.map((marks) => marks.includes(0));
    const scratch = new Float64Array(size);
    const volume = new Float64Array(1);

    return (changed, budget) => {
      const done = { work: 0, ranks: 0, count: 0 };
      const visit = (depth: number, sum: Float64Array, used: number, energy: number): void => {
        if (done.work >= budget) return;
        if (depth === group.length || used === changed) {
          if (used === 0 || (used < changed && changed !== Infinity)) return;
          scratch.set(sum);
          const most = changed === Infinity ? least.diversity : Math.min(rows, columns);
          const rank = columnRank(scratch, rows, (tolerance ** 2 * energy) / columns, most, volume);
          least.diversity = Math.min(least.diversity, rank);
          least.codingGain = rank < columns ? 0 : Math.min(least.codingGain, volume[0]);
          done.work += size * (2 + 3 * rank);
          done.ranks += rank;
          done.count++;
          return;
        }
        if (changed === Infinity && used > 0 && least.codingGain === 0 && canPrune[depth]) {
          for (let at = 0; at < size; at++) scratch[at] = sum[at] + open[depth][at];
          done.work += size * 12;
          if (
            certainRank(
              scratch,
              rows,
              (Math.max(1e-3, tolerance) ** 2 * energy) / columns,
              least.diversity,
            ) === least.diversity
          )
            return;
        }
        visit(depth + 1, sum, used, energy);
        const next = sums[depth + 1];
        const [first, second = first] = parts[depth];
        for (const [x, y = 0] of differences[depth]) {
          // Δ and −Δ are alike, so the first unit that differs needs one sign only.
          for (let sign = 1; sign >= (used === 0 ? 1 : -1); sign -= 2) {
            let added = 0;
            for (let at = 0; at < size; at++) {
              const step = sign * (x * first[at] + y * second[at]);
              next[at] = sum[at] + step;
              added += step * step;
            }
            visit(depth + 1, next, used + 1, energy + added);
          }
        }
      };
      visit(0, sums[0], 0, 0);
      return done;
    };
  }
}
