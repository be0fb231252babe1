// The least rank and the least det(ΔᴴΔ) over all differences Δ of two codewords.
//
// ΔᴴΔ is a sum over the groups that do not interfere, and adding a positive semidefinite matrix lowers neither
// figure, so one group at a time is enough. Work is counted in nanoseconds by formula, so results never vary.
import { dot, range, sum } from "../../../math/arrays.js";
import { popcount } from "../../../math/bits.js";
import { lowRankFactor } from "../../../math/hermitian.js";
import type { Matrix } from "../../../math/matrix.js";
import type { Unit } from "../../../sim/constellation.js";
import { addChange, countOf, type Mover, moverOf } from "./movers.js";
import { mustReachRank, rankAndDeterminant, type Shape } from "./rank.js";
import { CHUNK, Screen, type Tail } from "./screen.js";

/** A singular value below this fraction of a difference's size counts as zero. */
const RANK_TOLERANCE = 1e-5;
/** A branch is left only on pivots of this size, which are far from that border. */
const PIVOT_TOLERANCE = 1e-3;
/** A table of the screen should fit in the first cache, but one unit's may take far more. */
const TABLE_BYTES = 2 ** 15;
const MOST_TABLE_BYTES = 2 ** 20;
/** The shares of the budget for the differences in two units, and for a walk that has no hope of ending. */
const PAIR_SHARE = 1 / 10;
const HOPELESS_SHARE = 1 / 8;
const PROGRESS_NANOSECONDS = 2e8;

export interface Walked {
  /** The least rank and determinant that were met. */
  readonly diversity: number;
  readonly codingGain: number;
  /** Whether every difference was met or ruled out. Otherwise the two figures are upper bounds. */
  readonly exact: boolean;
  /** Where they are bounds, a budget in seconds that should be enough to make them exact. */
  readonly budgetNeeded: number;
}

/** A bit for each entry that one of the units can change, in a word for each row. */
function entriesOf(movers: readonly Mover[], { rows, columns }: Shape): Int32Array {
  const words = new Int32Array(rows);
  for (const matrix of movers.flatMap(({ matrices }) => matrices))
    for (const [at, value] of matrix.entries())
      if (value !== 0) words[Math.floor(at / 2 / columns)] |= 1 << ((at >> 1) % columns);
  return words;
}

/** From the last up, the unit that touches the fewest new entries. So in a sparse code, entries settle early in the walk. */
function settlingOrder(movers: readonly Mover[], shape: Shape): Mover[] {
  const left = new Map(movers.map((mover) => [mover, entriesOf([mover], shape)]));
  const order: Mover[] = [];
  while (left.size > 0) {
    const open = entriesOf(order, shape);
    const counts = [...left.values()].map((words) =>
      words.reduce((count, word, row) => count + popcount(word & ~open[row]), 0),
    );
    order.unshift([...left.keys()][counts.indexOf(Math.min(...counts))]);
    left.delete(order[0]);
  }
  return order;
}

/** Independent matrices never sum to zero. */
function leastPossibleRank(movers: readonly Mover[]): number {
  const all = movers.flatMap(({ matrices }) => matrices);
  return Number(lowRankFactor(all.length, (a, b) => [dot(all[a], all[b]), 0], 1e-6).length === all.length);
}

class Walk {
  diversity: number;
  codingGain: number;
  spent = 0;
  /** The differences that were met or ruled out in the trees. */
  covered = 0;
  private readonly size: number;
  private readonly scratch: Float64Array;

  constructor(
    private readonly shape: Shape,
    private readonly onWork: () => void,
  ) {
    this.diversity = Math.min(shape.rows, shape.columns);
    this.codingGain = shape.rows < shape.columns ? 0 : Infinity;
    this.size = 2 * shape.rows * shape.columns;
    this.scratch = new Float64Array(this.size);
  }

  /** Meets the differences in one unit, and in two until `limit`. They hold the least figures of most codes. */
  meetNearest(movers: readonly Mover[], limit: number): void {
    const single = new Float64Array(this.size);
    const zero = new Float64Array(this.size);
    for (const [index, { matrices, changes }] of movers.entries()) {
      for (const change of changes.slice(0, changes.length / 2)) {
        const energy = addChange(single, zero, matrices, change);
        for (const other of movers.slice(index + 1)) {
          for (const second of other.changes) {
            if (this.spent > limit) break;
            this.meet(energy + addChange(this.scratch, single, other.matrices, second));
          }
        }
        this.scratch.set(single);
        this.meet(energy);
      }
    }
  }

  /** The work of a group's whole tree, with nothing pruned. */
  nanosecondsOf(movers: readonly Mover[]): number {
    const tails = countOf(movers.slice(this.outerCount(movers)));
    return (countOf(movers) / tails / 2) * this.leafNanoseconds(tails);
  }

  /** Walks a group's tree while `mayGoOn`, and says whether it came to the end. `movers` are in settling order. */
  walkTree(movers: readonly Mover[], mayGoOn: () => boolean): boolean {
    const { shape, scratch } = this;
    const floorRank = leastPossibleRank(movers);
    const isSettled = (): boolean => this.codingGain === 0 && this.diversity <= floorRank;
    if (isSettled()) return true;
    if (!mayGoOn()) return false;
    const outer = movers.slice(0, this.outerCount(movers));
    const screen = new Screen(outer, movers.slice(outer.length), shape, this.diversity);
    const sums = range(outer.length + 1).map(() => new Float64Array(this.size));
    const open = sums.map((_, depth) => entriesOf(movers.slice(depth), shape));
    const canPrune = open.map((words) => words.some((word) => popcount(word) < shape.columns));
    const below = sums.map((_, depth) => countOf(movers.slice(depth)));
    const marks = new Int32Array(shape.rows);

    const isRuledOut = (depth: number, changed: number, energy: number): boolean => {
      if (changed === 0 || this.codingGain > 0 || !canPrune[depth]) return false;
      scratch.set(sums[changed]);
      marks.set(open[depth]);
      this.spent += 100 + 2 * this.size * this.diversity;
      return mustReachRank(
        scratch,
        marks,
        shape,
        this.diversity,
        (PIVOT_TOLERANCE ** 2 * energy) / shape.columns,
      );
    };

    const meetTails = (changed: number, energy: number): void => {
      const head = sums[changed];
      this.spent += this.leafNanoseconds(screen.tails.length);
      screen.forEachSuspect(changed, this.diversity, this.codingGain, (tail: Tail) => {
        if (changed === 0 && tail === screen.tails[0]) return;
        for (let at = 0; at < scratch.length; at++) scratch[at] = head[at] + tail.matrix[at];
        this.meet(energy + tail.energy);
      });
    };

    const visit = (depth: number, changed: number, energy: number): boolean => {
      if (isSettled()) return true;
      if (!mayGoOn()) return false;
      const isPruned = isRuledOut(depth, changed, energy);
      if (isPruned || depth === outer.length) {
        if (!isPruned) meetTails(changed, energy);
        this.covered += changed === 0 ? below[depth] / 2 : below[depth];
        this.onWork();
        return true;
      }
      if (!visit(depth + 1, changed, energy)) return false;
      const { matrices, changes } = outer[depth];
      // Δ and −Δ are alike, so the first unit that changes needs one sign only.
      for (let i = 0; i < (changed === 0 ? changes.length / 2 : changes.length); i++) {
        const added = addChange(sums[changed + 1], sums[changed], matrices, changes[i]);
        screen.extend(changed, depth, changes[i], this.diversity);
        if (!visit(depth + 1, changed + 1, energy + added)) return false;
      }
      return true;
    };
    return visit(0, 0, 0);
  }

  /** Takes the figures of the difference in `scratch`, in double precision. */
  private meet(energy: number): void {
    const { shape } = this;
    const [rank, determinant] = rankAndDeterminant(
      this.scratch,
      shape,
      (RANK_TOLERANCE ** 2 * energy) / shape.columns,
    );
    this.diversity = Math.min(this.diversity, rank);
    this.codingGain = Math.min(this.codingGain, determinant);
    this.spent += 50 + this.size * (2 + rank);
  }

  /** The units of the tree. The rest make the tails, which the screen runs through at each leaf. */
  private outerCount(movers: readonly Mover[]): number {
    const fits = (count: number): boolean =>
      4 * this.diversity ** 2 * countOf(movers.slice(count)) <=
        (count === movers.length - 1 ? MOST_TABLE_BYTES : TABLE_BYTES) &&
      countOf(movers.slice(count)) * this.size <= MOST_TABLE_BYTES;
    return range(movers.length).find(fits) ?? movers.length;
  }

  private leafNanoseconds(tails: number): number {
    const rank = this.diversity;
    const lanes = CHUNK * Math.ceil(tails / CHUNK);
    return (
      100 + 4 * this.size + this.shape.rows * rank ** 2 + lanes * (1 + 0.3 * rank ** 2 + 0.04 * rank ** 3)
    );
  }
}

/** `matrices` has one for each component, and `budget` is in seconds. `onProgress` hears the share that is done. */
export function walkDifferences(
  matrices: readonly Matrix[],
  groups: readonly (readonly Unit[])[],
  budget: number,
  onProgress?: (share: number) => void,
): Walked {
  const shape = { rows: matrices[0].length, columns: matrices[0][0].length };
  const all = groups.map((group) => group.map((unit) => moverOf(unit, matrices)));
  const trees = all.filter((movers) => movers.length > 1).map((movers) => settlingOrder(movers, shape));
  const differences = sum(trees.map(countOf)) / 2;
  let limit = budget * 1e9;
  let reportedAt = 0;
  const walk: Walk = new Walk(shape, () => {
    if (walk.spent < reportedAt + PROGRESS_NANOSECONDS) return;
    reportedAt = walk.spent;
    onProgress?.(Math.min(1, Math.max(walk.covered / differences, walk.spent / limit)));
  });
  for (const movers of all) walk.meetNearest(movers, Math.min(limit * PAIR_SHARE, 1e9));

  const whole = (): number => sum(trees.map((movers) => walk.nanosecondsOf(movers)));
  const isSparse = trees.some((movers) =>
    entriesOf(movers.slice(-1), shape).some((word) => popcount(word) < shape.columns),
  );
  // Only a lower rank can make a walk shorter than it looks: it is cheaper to prove, and lets a sparse code be pruned.
  let limitFor = Number.NaN;
  const mayGoOn = (): boolean => {
    if (limitFor !== walk.diversity) {
      limitFor = walk.diversity;
      const hasHope = whole() <= budget * 1e9 || (isSparse && walk.codingGain === 0);
      limit = budget * 1e9 * (hasHope ? 1 : HOPELESS_SHARE);
    }
    return walk.spent <= limit;
  };
  const exact = trees.map((movers) => walk.walkTree(movers, mayGoOn)).every(Boolean);
  // Twice the screen's work leaves room for the differences that it cannot clear.
  const budgetNeeded = Number((2 * Math.max(whole() / 1e9, budget)).toPrecision(2));
  return { diversity: walk.diversity, codingGain: walk.codingGain, exact, budgetNeeded };
}
