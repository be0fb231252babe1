import { addMultiple, range, sum } from "../../math/arrays.js";
import type { Matrix } from "../../math/matrix.js";
import type { Random } from "../../math/random.js";
import { differencesOf, type Unit } from "../constellation.js";
import { crossGram } from "./gram.js";

/** The differences between one unit's points. Digit 0 is none, and digit −k is the opposite of digit k. */
class UnitDifferences {
  /** The largest digit. Lists by digit start at its opposite. */
  readonly most: number;
  readonly values: (readonly number[])[];
  /** The labels that have a partner at each difference. */
  readonly starts: number[][];
  private readonly digits: Int32Array;

  constructor(readonly unit: Unit) {
    const { points } = unit;
    const positive = differencesOf(unit).map(({ values }) => values);
    const keyOf = (values: readonly number[]): string =>
      values.map((value) => Math.round(value * 1e9)).join();
    const digitOf = new Map(positive.map((values, i) => [keyOf(values), i + 1]));
    const between = (from: number, to: number): number =>
      digitOf.get(keyOf(points[to].map((value, axis) => value - points[from][axis]))) ?? 0;
    this.most = positive.length;
    this.values = [
      ...positive.map((values) => values.map((value) => -value)).reverse(),
      points[0].map(() => 0),
      ...positive,
    ];
    this.starts = this.values.map(() => []);
    this.digits = new Int32Array(points.length ** 2);
    for (let from = 0; from < points.length; from++) {
      for (let to = 0; to < points.length; to++) {
        const digit = between(from, to) || -between(to, from);
        this.digits[from * points.length + to] = digit;
        this.starts[digit + this.most].push(from);
      }
    }
  }

  digit(from: number, to: number): number {
    return this.digits[from * this.unit.points.length + to];
  }

  /** The chance that a point has a partner at this difference. */
  share(digit: number): number {
    return this.starts[digit + this.most].length / this.unit.points.length;
  }
}

/** The number of pairs ±Δ of differences between the codewords of some units. */
export function countDifferences(units: readonly Unit[]): number {
  return (units.reduce((count, unit) => count * (2 * differencesOf(unit).length + 1), 1) - 1) / 2;
}

/**
 * The differences Δ between codewords within one group of units. Each has a number, whose balanced digits
 * are those of the units, first unit highest. So −Δ has the opposite number.
 */
export class GroupDifferences {
  /** The highest number. */
  readonly count: number;
  readonly components: readonly number[];
  /** Of the difference that was last loaded: the value of each of `components`, its Gram matrix, and its share. */
  readonly values: Float64Array;
  readonly gram: Float64Array;
  share = 1;
  private readonly units: UnitDifferences[];
  private readonly digits: Int32Array;
  /** What the product of components a and b, for b ≥ a, adds to the Gram matrix. */
  private readonly forms: Float64Array[][];

  /** `members` index `all`. `matrices` has a matrix for each component of the codeword. */
  constructor(
    private readonly members: readonly number[],
    all: readonly Unit[],
    matrices: readonly Matrix[],
  ) {
    const units = members.map((member) => all[member]);
    this.units = units.map((unit) => new UnitDifferences(unit));
    this.count = countDifferences(units);
    this.components = units.flatMap((unit) => unit.components);
    this.forms = this.components.map((first, a) =>
      this.components.map((second, b) =>
        crossGram(matrices[first], matrices[second]).map((value) => (a === b ? value : 2 * value)),
      ),
    );
    this.values = new Float64Array(this.components.length);
    this.gram = new Float64Array(this.forms[0][0].length);
    this.digits = new Int32Array(members.length);
  }

  /** The number of the difference from one codeword to another. */
  between(sent: Int32Array, decided: Int32Array): number {
    let number = 0;
    for (let i = 0; i < this.units.length; i++) {
      const unit = this.units[i];
      number = number * (2 * unit.most + 1) + unit.digit(sent[this.members[i]], decided[this.members[i]]);
    }
    return number;
  }

  load(number: number): void {
    const { values, gram, forms } = this;
    this.share = 1;
    for (let i = this.units.length - 1, rest = number, end = values.length; i >= 0; i--) {
      const unit = this.units[i];
      const higher = Math.round(rest / (2 * unit.most + 1));
      const digit = rest - higher * (2 * unit.most + 1);
      const own = unit.values[digit + unit.most];
      for (let axis = own.length - 1; axis >= 0; axis--) values[--end] = own[axis];
      this.digits[i] = digit;
      this.share *= unit.share(digit);
      rest = higher;
    }
    gram.fill(0);
    for (let a = 0; a < values.length; a++) {
      for (let b = a; values[a] !== 0 && b < values.length; b++) {
        if (values[b] !== 0) addMultiple(gram, forms[a][b], values[a] * values[b]);
      }
    }
  }

  /** Draws the group's labels among those that have a partner at the loaded difference. */
  drawStart(labels: Int32Array, random: Random): void {
    for (let i = 0; i < this.units.length; i++) {
      const starts = this.units[i].starts[this.digits[i] + this.units[i].most];
      labels[this.members[i]] = starts[random.below(starts.length)];
    }
  }

  /**
   * Visits each positive number. At each depth it keeps the Gram matrix so far and, after it, what a unit
   * of each later component would add to it, last component first. So a step costs little more than a copy.
   */
  walk(visit: (number: number, gram: Float64Array, logShare: number) => void): void {
    const { units, forms, components } = this;
    const size = this.gram.length;
    const firsts = range(units.length + 1).map((depth) =>
      sum(units.slice(0, depth).map(({ unit }) => unit.components.length)),
    );
    const states = firsts.map((first) => new Float64Array(size * (1 + components.length - first)));
    const steps = units.map((unit, depth) =>
      unit.values.map((own, index) => {
        const change = new Float64Array(states[depth + 1].length);
        for (const [axis, value] of own.entries()) {
          const a = firsts[depth] + axis;
          for (let b = a; b < firsts[depth + 1]; b++)
            addMultiple(change, forms[a][b], value * own[b - firsts[depth]]);
          for (let b = firsts[depth + 1]; b < components.length; b++)
            addMultiple(change.subarray(size * (components.length - b)), forms[a][b], value);
        }
        return { own: Float64Array.from(own), change, logShare: Math.log(unit.share(index - unit.most)) };
      }),
    );
    const descend = (depth: number, number: number, logShare: number): void => {
      const { most } = units[depth];
      const from = states[depth];
      const to = states[depth + 1];
      for (let digit = number === 0 ? 0 : -most; digit <= most; digit++) {
        const step = steps[depth][digit + most];
        const { own, change } = step;
        for (let i = 0; i < to.length; i++) to[i] = from[i] + change[i];
        for (let axis = 0, at = from.length - size; digit !== 0 && axis < own.length; axis++, at -= size) {
          for (let i = 0; i < size; i++) to[i] += own[axis] * from[at + i];
        }
        const next = number * (2 * most + 1) + digit;
        if (depth + 1 < units.length) descend(depth + 1, next, logShare + step.logShare);
        else if (next > 0) visit(next, to, logShare + step.logShare);
      }
    };
    descend(0, 0, 0);
  }
}
