import { range } from "../../math/arrays.js";
import { minimise } from "../../math/minimise.js";
import type { Flat, Givens } from "./givens.js";

/** Difference vectors, end to end, each with its weight. */
export interface DifferenceSet extends Flat {
  readonly weights: Float64Array;
}

/** Gradient descent on a soft minimum of the products Π(|xᵢ|² + floor) over a set of differences. */
export class Descent {
  private readonly product: Flat;
  private readonly slopes: Flat;
  private readonly x: Flat;

  constructor(
    private readonly givens: Givens,
    private readonly size: number,
  ) {
    [this.product, this.slopes, this.x] = range(3).map(() => givens.blank());
  }

  /**
   * Lowers ln(Σ weight · Π(|xᵢ|² + floor)^−sharpness) / sharpness. With a sharpness of 1 the sum is the union bound at
   * the SNR that `floor` stands for, and the floor lets a difference pass through an axis. With a high sharpness
   * and no floor, it is the least product alone. Returns the evaluations used.
   */
  run(angles: Float64Array, set: DifferenceSet, floor: number, sharpness: number, budget: number): number {
    const logs = new Float64Array(set.weights.length);
    return minimise(
      (at, gradient) => this.evaluate(at, gradient, set, floor, sharpness, logs),
      angles,
      budget,
    );
  }

  private spread({ re, im }: DifferenceSet, index: number, floor: number): number {
    const { size, product, x } = this;
    let total = 1;
    for (let i = 0; i < size; i++) {
      let a = 0;
      let b = 0;
      for (let k = index * size, at = i; at < size * size; k++, at += size) {
        a += re[k] * product.re[at] - im[k] * product.im[at];
        b += re[k] * product.im[at] + im[k] * product.re[at];
      }
      x.re[i] = a;
      x.im[i] = b;
      total *= a * a + b * b + floor;
    }
    return total;
  }

  private evaluate(
    angles: Float64Array,
    gradient: Float64Array,
    set: DifferenceSet,
    floor: number,
    sharpness: number,
    products: Float64Array,
  ): number {
    const { size, slopes, x } = this;
    this.givens.compose(angles, this.product);
    let least = Infinity;
    for (let index = 0; index < products.length; index++) {
      products[index] = this.spread(set, index, floor);
      if (products[index] < least) least = products[index];
    }
    slopes.re.fill(0);
    slopes.im.fill(0);
    // Terms under e⁻²⁵ of the largest change nothing that the line search could see.
    const reach = least * Math.exp(25 / sharpness);
    let total = 0;
    for (let index = 0; index < products.length; index++) {
      if (products[index] > reach) continue;
      const term =
        set.weights[index] *
        (sharpness === 1 ? least / products[index] : Math.exp(sharpness * Math.log(least / products[index])));
      total += term;
      this.spread(set, index, floor);
      for (let i = 0; i < size; i++) {
        const factor = (-2 * term) / (x.re[i] ** 2 + x.im[i] ** 2 + floor);
        for (let k = index * size, at = i; at < size * size; k++, at += size) {
          slopes.re[at] += factor * (x.re[i] * set.re[k] + x.im[i] * set.im[k]);
          slopes.im[at] += factor * (x.im[i] * set.re[k] - x.re[i] * set.im[k]);
        }
      }
    }
    this.givens.pullBack(angles, this.product, slopes, gradient);
    for (let i = 0; i < gradient.length; i++) gradient[i] /= total;
    return Math.log(total) / sharpness - Math.log(least);
  }
}
