/** A quantity of a formula, by its number. */
export type Value = number;

/** The product of two values, added (1) or taken away (−1). */
export type Term = readonly [sign: number, first: Value, second: Value];

export type Step =
  | { readonly kind: "sum"; readonly out: Value; readonly terms: readonly Term[] }
  | {
      readonly kind: "reciprocal" | "decay";
      readonly out: Value;
      readonly from: Value;
      readonly constant: number;
    };

/**
 * A formula of a few real inputs, recorded step by step, so that the kernels can run it on many samples at once.
 * Its derivatives follow from the record (reverse-mode automatic differentiation), so none is written by hand.
 * The inputs are the values 0 … inputs − 1, and the derivatives by them are the next as many.
 */
export class Formula {
  readonly steps: Step[] = [];
  /** For each constant, the value that holds it. */
  readonly constants = new Map<number, Value>();
  readonly one: Value;
  /** The factor of the result in the sum that is differentiated. The kernels fill it. */
  readonly weight: Value;
  values: number;

  constructor(readonly inputs: number) {
    this.weight = 2 * inputs;
    this.values = this.weight + 1;
    this.one = this.constant(1);
  }

  constant(number: number): Value {
    const value = this.constants.get(number) ?? this.values++;
    this.constants.set(number, value);
    return value;
  }

  sum(terms: readonly Term[]): Value {
    const [[sign, first, second] = []] = terms;
    if (terms.length === 1 && sign === 1 && (first === this.one || second === this.one))
      return (first === this.one ? second : first) as Value;
    this.steps.push({ kind: "sum", out: this.values, terms });
    return this.values++;
  }

  times(first: Value, second: Value): Value {
    return this.sum([[1, first, second]]);
  }

  /** A term of a sum: the value times a number. */
  scaled(factor: number, value: Value): Term {
    return [Math.sign(factor), this.constant(Math.abs(factor)), value];
  }

  /** For a whole exponent of at least 1. */
  power(value: Value, exponent: number): Value {
    if (exponent === 1) return value;
    const even = this.power(this.times(value, value), exponent >> 1);
    return exponent % 2 === 1 ? this.times(even, value) : even;
  }

  /** 1/x, for an x that only rounding could take below `least`. */
  reciprocal(from: Value, least: number): Value {
    this.steps.push({ kind: "reciprocal", out: this.values, from, constant: least });
    return this.values++;
  }

  /** e^(−rate·x), for x ≥ 0. */
  decay(from: Value, rate: number): Value {
    this.steps.push({ kind: "decay", out: this.values, from, constant: -rate });
    return this.values++;
  }

  /** Appends the steps that give the derivative of `weight` · `result` by each input. */
  differentiate(result: Value): void {
    const constants = new Set(this.constants.values());
    const pulls = new Map<Value, Term[]>([[result, [[1, this.weight, this.one]]]]);
    const pull = (value: Value, term: Term): void => {
      if (constants.has(value)) return;
      const terms = pulls.get(value) ?? [];
      terms.push(term);
      pulls.set(value, terms);
    };
    for (const step of this.steps.toReversed()) {
      const terms = pulls.get(step.out);
      if (!terms) continue;
      const slope = this.sum(terms);
      if (step.kind === "sum") {
        for (const [sign, first, second] of step.terms) {
          pull(first, [sign, slope, second]);
          pull(second, [sign, slope, first]);
        }
      } else {
        const share = this.times(slope, step.out);
        pull(step.from, step.kind === "decay" ? this.scaled(step.constant, share) : [-1, share, step.out]);
      }
    }
    for (let input = 0; input < this.inputs; input++)
      this.steps.push({ kind: "sum", out: this.inputs + input, terms: pulls.get(input) ?? [] });
  }
}
