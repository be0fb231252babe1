import type seedrandom from "seedrandom";
import tychei from "seedrandom/lib/tychei.js";

/** Four 32-bit words. */
export type RandomState = readonly number[];

/** A seeded stream of random numbers. It is always passed as an argument; there is no global one. */
export class Random {
  private constructor(private readonly source: seedrandom.StatefulPRNG<seedrandom.State.Tychei>) {}

  /** Different `labels` give independent streams from one seed. */
  static fromSeed(seed: number, ...labels: readonly (string | number)[]): Random {
    return new Random(tychei([seed, ...labels].join("/"), { state: true }));
  }

  static fromState(state: RandomState): Random {
    // The generator accepts any state silently, and the state of all zeros yields only zeros.
    if (
      state.length !== 4 ||
      state.some((word) => word !== (word | 0)) ||
      state.every((word) => word === 0)
    ) {
      throw new Error("the state of the random generator is damaged");
    }
    const [a, b, c, d] = state;
    return new Random(tychei("", { state: { a, b, c, d } }));
  }

  state(): RandomState {
    const { a, b, c, d } = this.source.state();
    return [a, b, c, d];
  }

  /** 32 random bits, as a signed integer. */
  int32(): number {
    return this.source.int32();
  }

  /** Uniform on [0, 1), in steps of 2⁻³². */
  uniform(): number {
    return (this.source.int32() >>> 0) * 2 ** -32;
  }

  /** Uniform on the integers 0 … bound − 1. */
  below(bound: number): number {
    // For small bounds, scaling 32 bits favours a value by less than 2⁻¹⁶ of its probability.
    return Math.floor((bound <= 65536 ? this.uniform() : this.source.double()) * bound);
  }

  /** Standard normal. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
