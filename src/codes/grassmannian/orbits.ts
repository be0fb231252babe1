import { range } from "../../math/arrays.js";
import type { Random } from "../../math/random.js";

/** The map that turns coordinate k by exponents[k]/order of a full turn. */
export interface Turn {
  readonly order: number;
  readonly exponents: readonly number[];
}

/** A vector and its next images under the turn, `length` in all. */
export function orbitOf(vector: Float64Array, { order, exponents }: Turn, length = order): Float64Array {
  const orbit = new Float64Array(vector.length * length);
  for (let step = 0, at = 0; step < length; step++)
    for (let k = 0; k < exponents.length; k++, at += 2) {
      const angle = (2 * Math.PI * ((exponents[k] * step) % order)) / order;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      orbit[at] = vector[2 * k] * cos - vector[2 * k + 1] * sin;
      orbit[at + 1] = vector[2 * k] * sin + vector[2 * k + 1] * cos;
    }
  return orbit;
}

/**
 * A turn that spreads the all-ones vector well. It begins at random, and keeps each of `trials` changes of an
 * exponent that does not raise the sum of |⟨x, y⟩|² to the `power` over the orbit.
 */
export function spreadingTurn(
  dimension: number,
  order: number,
  trials: number,
  power: number,
  random: Random,
): Turn {
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from(range(order), (step) => part((2 * Math.PI * step) / order) / dimension),
  );
  const [re, im] = [0, 1].map(() => new Float64Array(Math.floor(order / 2) + 1));
  /** Adds or removes an exponent's share of each inner product. */
  function add(exponent: number, sign: number): void {
    for (let step = 1; step < re.length; step++) {
      re[step] += sign * cos[(exponent * step) % order];
      im[step] += sign * sin[(exponent * step) % order];
    }
  }
  const crowding = (): number => re.reduce((total, x, step) => total + (x * x + im[step] ** 2) ** power, 0);
  const exponents = range(dimension).map(() => random.below(order));
  for (const exponent of exponents) add(exponent, 1);
  let least = crowding();
  for (let trial = 0; trial < trials; trial++) {
    const [k, exponent] = [random.below(dimension), random.below(order)];
    add(exponents[k], -1);
    add(exponent, 1);
    const value = crowding();
    if (value <= least * (1 + 1e-9)) [exponents[k], least] = [exponent, value];
    else {
      add(exponent, -1);
      add(exponents[k], 1);
    }
  }
  return { order, exponents };
}
