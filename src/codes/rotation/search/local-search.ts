import { keepIfBetter } from "../../../engine/local-search/keep-if-better.js";
import { descendSoftMinimum } from "../../../engine/local-search/soft-minimum.js";
import type { LocalSearch, Problem } from "../../../engine/problem.js";
import { roundOffNoise } from "../../../math/arrays.js";
import { toMatrix } from "../../../math/matrix.js";
import { type Differentiable, minimise } from "../../../math/minimise.js";
import type { Random } from "../../../math/random.js";
import { symbolDifferences, walkDifferences, ZERO_SQUARE } from "../differences.js";
import type { RotationSpec } from "../spec.js";
import type { RotationEncoding } from "./encoding.js";
import { searchLattice } from "./lattice.js";
import type { RotationAim } from "./objectives.js";
import { type DifferenceSet, softMinimum } from "./soft-minimum.js";

/** The descent works on at most this many differences at a time: the shortest, and then the closest. */
const WORKING_SET = 1500;
const CLOSEST_SET = 300;
/** Of the soft minimum on the closest differences, stage by stage. */
const SHARPNESS = [8, 100, 3000, 1e5, 1e7];
const STEPS = 320;
const CLIMB_STEPS = 30;

/** Proposes the end of a descent or a rotation from a lattice, and `problem` judges it. */
export function rotationLocalSearch(
  { dimension, constellation }: RotationSpec,
  { givens, repair }: RotationEncoding,
  aims: readonly RotationAim[],
  problem: Problem<Float64Array>,
): LocalSearch<Float64Array> {
  const symbols = symbolDifferences(constellation);

  /** The `count` differences for which `measure` is least, least first. */
  function leastBy(
    angles: Float64Array,
    count: number,
    measure: (z: Float64Array) => number,
  ): { value: number; indices: number[]; weight: number }[] {
    let kept: ReturnType<typeof leastBy> = [];
    let ceiling = Infinity;
    const trim = (): typeof kept => kept.sort((a, b) => a.value - b.value).slice(0, count);
    walkDifferences(givens.matrix(angles), symbols, (z, _support, weight, indices) => {
      const value = measure(z);
      if (value >= ceiling || kept.push({ value, indices: [...indices], weight }) < 2 * count) return;
      kept = trim();
      ceiling = kept[count - 1].value;
    });
    return trim();
  }

  function setOf(list: ReturnType<typeof leastBy>, weighted: boolean): DifferenceSet {
    const indices = list.flatMap((entry) => entry.indices);
    const [re, im] = [symbols.re, symbols.im].map((axis) =>
      Float64Array.from(indices, (index) => axis[index]),
    );
    return { re, im, weights: Float64Array.from(list, ({ weight }) => (weighted ? weight : 1)) };
  }

  function productOf(z: Float64Array): number {
    let total = 1;
    for (let i = 0; i < dimension; i++) total *= z[i] > ZERO_SQUARE ? z[i] : 0;
    return total;
  }

  let shortest: ReturnType<typeof leastBy> | undefined;

  /**
   * The short differences nearly decide a rotation, and their landscape has few wells, so it starts on a random
   * number of them, behind a floor that falls. Then it sharpens, on the differences that are closest by then.
   */
  function descend(angles: Float64Array, random: Random, budget: number): number {
    shortest ??= leastBy(new Float64Array(givens.parameters), WORKING_SET, (z) =>
      roundOffNoise(z.reduce((a, b) => a + b)),
    );
    const few = Math.min(shortest.length, dimension ** 2);
    const radius = shortest[Math.floor(few * (shortest.length / few) ** (random.uniform() ** 2)) - 1].value;
    const near = setOf(
      shortest.filter(({ value }) => value <= radius),
      false,
    );
    const channel = aims[random.below(aims.length)]?.channel;
    const each = Math.ceil(budget / 8);
    const first = 0.1 * 0.1 ** random.uniform();
    const used = descendSoftMinimum(
      angles,
      [first, first / 5, first / 5 / 5].map((floor, stage) => ({ floor, sharpness: 1 + stage })),
      ({ floor, sharpness }) => softMinimum(givens, near, floor, sharpness),
      each,
    );
    if (channel) {
      const bound = softMinimum(givens, setOf(shortest, true), 1 / channel.rho(symbols.unit), 1);
      return used + minimise(bound, angles, 5 * each);
    }
    const onClosest = (sharpness: number): Differentiable => {
      const closest = leastBy(angles, sharpness < 100 ? CLOSEST_SET : CLOSEST_SET / 2, productOf);
      return softMinimum(givens, setOf(closest, false), 1e-30, sharpness);
    };
    return used + descendSoftMinimum(angles, SHARPNESS, onClosest, each);
  }

  function jumpToLattice(angles: Float64Array, random: Random, steps: number): number {
    angles.set(givens.decompose(toMatrix(searchLattice(dimension, random, steps))));
    return dimension * steps;
  }

  function propose(angles: Float64Array, random: Random, steps: number): number {
    const used = (random.below(2) ? descend : jumpToLattice)(angles, random, steps);
    repair(angles);
    return used;
  }

  // The descent assumes independent fades, so the user's own channel needs a climb on the true score.
  const climbSteps = aims.some((aim) => aim.channel) ? CLIMB_STEPS : 0;
  return { steps: STEPS, improve: keepIfBetter(problem, propose, climbSteps) };
}
