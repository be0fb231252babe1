import { InputError } from "../../../common/errors.js";
import { hillClimb, keepImprovements } from "../../../engine/local-search/hill-climb.js";
import type { DetailedScore } from "../../../engine/problem.js";
import { range, roundOffNoise } from "../../../math/arrays.js";
import { toEntry } from "../../../math/complex.js";
import { mapEntries, toMatrix, unitarityDefect } from "../../../math/matrix.js";
import { minimise } from "../../../math/minimise.js";
import type { Random } from "../../../math/random.js";
import type { DesignProblem, ObjectiveChoice } from "../../contract/family.js";
import { requireFit } from "../../contract/schema.js";
import {
  CHANNEL_OBJECTIVES,
  type ChannelObjective,
  channelObjective,
  isChannelObjective,
} from "../../objectives/channel.js";
import { requireOnly, withDirections } from "../../objectives/compose.js";
import { normalisedMatrix, type RotationDesign } from "../design.js";
import { symbolDifferences, walkDifferences, ZERO_SQUARE } from "../differences.js";
import { bitsPerSymbol } from "../link/link.js";
import { MOST_SEARCHED_DIMENSIONS, type RotationSpec } from "../spec.js";
import { type DifferenceSet, softMinimum } from "./descent.js";
import { Givens } from "./givens.js";
import { searchLattice } from "./lattice.js";

export const ROTATION_OBJECTIVES = { productDistance: "higher", ...CHANNEL_OBJECTIVES } as const;

/** The descent works on at most this many differences at a time: the shortest, and then the closest. */
const WORKING_SET = 1500;
const CLOSEST_SET = 300;
const CLIMB_STEPS = 30;

export function rotationChannelObjective(
  choice: ObjectiveChoice,
  dimension: number,
  constellation: string,
): ChannelObjective {
  if (dimension > MOST_SEARCHED_DIMENSIONS)
    throw new InputError(`${choice.name} takes at most ${MOST_SEARCHED_DIMENSIONS} dimensions`);
  return channelObjective(choice, {
    uses: dimension,
    bits: dimension * bitsPerSymbol(constellation),
    diversity: dimension,
  });
}

/** A genome holds the Givens angles, in radians. */
export function rotationProblem(
  { dimension, constellation, entries }: RotationSpec,
  choices: readonly ObjectiveChoice[],
): DesignProblem<RotationDesign, Float64Array> {
  const givens = new Givens(dimension, entries === "complex");

  const symbols = symbolDifferences(constellation);
  const onChannel = choices.map((choice) =>
    isChannelObjective(choice)
      ? rotationChannelObjective(choice, dimension, constellation)
      : void requireOnly(choice, []),
  );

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

  function score(angles: Float64Array): DetailedScore {
    const matrix = givens.matrix(angles);
    const objectives = onChannel.map((objective) => {
      if (objective) return objective.value((visit) => walkDifferences(matrix, symbols, visit), symbols.unit);
      let least = Infinity;
      walkDifferences(matrix, symbols, (z) => {
        least = Math.min(least, productOf(z));
      });
      return roundOffNoise(Math.sqrt(least));
    });
    return { objectives };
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
    const channel = onChannel[random.below(onChannel.length)];
    const each = Math.ceil(budget / 8);
    let used = 0;
    for (let floor = 0.1 * 0.1 ** random.uniform(), stage = 0; stage < 3; stage++, floor /= 5)
      used += minimise(softMinimum(givens, near, floor, 1 + stage), angles, each);
    if (channel)
      return (
        used +
        minimise(
          softMinimum(givens, setOf(shortest, true), 1 / channel.rho(symbols.unit), 1),
          angles,
          5 * each,
        )
      );
    for (const sharpness of [8, 100, 3000, 1e5, 1e7]) {
      const closest = leastBy(angles, sharpness < 100 ? CLOSEST_SET : CLOSEST_SET / 2, productOf);
      used += minimise(softMinimum(givens, setOf(closest, false), 1e-30, sharpness), angles, each);
    }
    return used;
  }

  function jumpToLattice(angles: Float64Array, random: Random, steps: number): number {
    angles.set(givens.decompose(toMatrix(searchLattice(dimension, random, steps))));
    return dimension * steps;
  }

  function repair(angles: Float64Array): void {
    for (const i of range(angles.length)) angles[i] -= 2 * Math.PI * Math.round(angles[i] / (2 * Math.PI));
  }

  const problem: DesignProblem<RotationDesign, Float64Array> = {
    space: { type: "real", length: givens.parameters, min: -Math.PI, max: Math.PI },
    objectives: withDirections(choices, ROTATION_OBJECTIVES),
    score,
    repair,
    design: (angles) => ({
      kind: "rotation",
      name: `rotation-${dimension}-${constellation}`,
      constellation,
      matrix: mapEntries(givens.matrix(angles), toEntry),
    }),
    // The order and signs of rows and columns change nothing, and neither do the sizes of the entries then.
    key: (angles) =>
      givens
        .matrix(angles)
        .flat()
        .map((entry) => Math.hypot(...entry).toFixed(4))
        .sort()
        .join(),
    defaults: {
      mutationProbability: Math.min(1, 3 / givens.parameters),
      mutationScale: 0.15,
      migration: { interval: 1 },
    },
    patience: 50,
    localSearch: {
      steps: 320,
      improve(angles, random, steps) {
        let used = 0;
        keepImprovements(problem, angles, 1, (trial) => {
          used = (random.below(2) ? descend : jumpToLattice)(trial as Float64Array, random, steps);
          repair(trial as Float64Array);
        });
        // The descent assumes independent fades, so the user's own channel needs a climb on the true score.
        return onChannel.some(Boolean)
          ? used + hillClimb(problem)(angles, random, Math.min(steps, CLIMB_STEPS))
          : used;
      },
    },
    genomeOf(start) {
      const matrix = normalisedMatrix(start);
      requireFit(matrix.length === dimension, `it has ${matrix.length} dimensions`);
      requireFit(unitarityDefect(matrix) < 1e-4, "it is not unitary");
      requireFit(
        entries === "complex" || matrix.flat().every(([, im]) => im === 0),
        "it is complex, and the search is over real matrices",
      );
      const angles = givens.decompose(matrix);
      repair(angles);
      return angles;
    },
  };
  return problem;
}
