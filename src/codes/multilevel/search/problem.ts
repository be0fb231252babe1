import { omitUndefined } from "../../../common/schema.js";
import { anneal } from "../../../engine/local-search/anneal.js";
import type { DetailedScore } from "../../../engine/problem.js";
import { mendPermutation, range, roundOffNoise, sum } from "../../../math/arrays.js";
import { popcount } from "../../../math/bits.js";
import { GaloisField } from "../../../math/galois.js";
import type { Random } from "../../../math/random.js";
import type { DesignProblem, ObjectiveChoice } from "../../contract/family.js";
import { requireFit } from "../../contract/schema.js";
import { requireOnly, withDirections } from "../../objectives/compose.js";
import type { MultilevelDesign } from "../design.js";
import { confusions, labelsOf } from "../labelling.js";
import { gapsOf, type Level, levelsOf, productDistanceOf } from "../levels.js";
import type { MultilevelSpec } from "../spec.js";

export const MULTILEVEL_OBJECTIVES = { productDistance: "higher" } as const;

const TEMPERATURES = [0.1, 0.01] as const;

/** A genome holds the rows of P, and then the map of each coordinate. Each design's labelling is then chosen to suit it. */
export function multilevelProblem(
  spec: MultilevelSpec,
  choices: readonly ObjectiveChoice[],
): DesignProblem<MultilevelDesign, Int32Array> {
  const { q, dimension, levels } = spec;
  for (const choice of choices) requireOnly(choice, []);
  const field = GaloisField.standard(q);
  const matrixGenes = levels * dimension;

  const matrixOf = (genome: Int32Array): number[][] =>
    range(levels).map((row) => Array.from(genome.subarray(row * dimension, (row + 1) * dimension)));
  const mapOf = (genome: Int32Array, i: number): Int32Array =>
    genome.subarray(matrixGenes + i * q, matrixGenes + (i + 1) * q);
  const mapsOf = (genome: Int32Array): Int32Array[] => range(dimension).map((i) => mapOf(genome, i));
  const lostDiversity = (found: readonly Level[]): number =>
    sum(found.map(({ diversity }, l) => l + 1 + dimension - levels - diversity));

  function design(genome: Int32Array): MultilevelDesign {
    const maps = mapsOf(genome).map((map) => Array.from(map));
    const bare = {
      kind: "multilevel",
      name: `partition-${q}-${dimension}`,
      q,
      polynomial: field.polynomial,
      P: matrixOf(genome),
      maps,
    } as const;
    return { ...bare, labels: labelsOf(bare), ...omitUndefined({ outer: spec.outer }) };
  }

  function score(genome: Int32Array): DetailedScore {
    const [P, maps] = [matrixOf(genome), mapsOf(genome)];
    const found = levelsOf(field, P);
    const distance = productDistanceOf(field, P, maps, found[levels - 1].words) ?? 0;
    // Every level's errors count, so designs that tie are ranked by the product of the levels' union bounds.
    const guide = roundOffNoise(sum(found.map((level) => Math.log(sum(confusions(level, maps)) + 1e-300))));
    return { objectives: choices.map(() => distance), violation: lostDiversity(found), guide };
  }

  /** Evaluations of polynomials of rising degree at random points, with a random factor on each column: it meets Theorem 3. */
  function drawMatrix(genome: Int32Array, random: Random): void {
    const places = random.shuffle(range(q));
    for (let column = 0; column < dimension; column++) {
      let entry = 1 + random.below(q - 1);
      for (let row = 0; row < levels; row++, entry = field.times(entry, places[column]))
        genome[row * dimension + column] = entry;
    }
  }

  function changeMap(genome: Int32Array, random: Random): void {
    const map = mapOf(genome, random.below(dimension));
    if (random.below(4) > 0) {
      const [a, b] = [random.below(q), random.below(q)];
      [map[a], map[b]] = [map[b], map[a]];
      return;
    }
    // A linear map of the elements changes which differences are close, and keeps how many are.
    const [mask, shift] = [1 + random.below(q - 1), 1 + random.below(q - 1)];
    if (popcount(mask & shift) % 2 === 0)
      map.set(map.map((_, element) => map[popcount(element & mask) % 2 ? element ^ shift : element]));
  }

  function mutate(genome: Int32Array, random: Random): void {
    if (random.below(4) === 0) genome[random.below(matrixGenes)] = random.below(q);
    else changeMap(genome, random);
  }

  function repair(genome: Int32Array, random: Random): void {
    for (const map of mapsOf(genome)) mendPermutation(map);
    if (lostDiversity(levelsOf(field, matrixOf(genome))) > 0) drawMatrix(genome, random);
  }

  /** Anneals the maps on Σ (product distance)⁻⁴ over the differences in the smallest subsets, times their union bound. */
  function improve(genome: Int32Array, random: Random, steps: number): number {
    const { words } = levelsOf(field, matrixOf(genome))[levels - 1];
    const elements = Int32Array.from(
      words.flatMap((word) => word.elements.map((element, i) => i * q + element)),
    );
    // The gaps of the maps in `known`, at [coordinate · q + difference].
    const known = genome.slice().fill(-1);
    const [gaps, closenesses] = [0, 1].map(() => new Float64Array(dimension * q));
    const assess = (trial: Int32Array): { energy: number; rank: number[] } => {
      for (let at = matrixGenes; at < trial.length; at++) {
        if (trial[at] === known[at]) continue;
        const i = Math.floor((at - matrixGenes) / q);
        const { least, closeness } = gapsOf(mapOf(trial, i));
        known.set(mapOf(trial, i), matrixGenes + i * q);
        gaps.set(least, i * q);
        closenesses.set(closeness, i * q);
      }
      let least = Infinity;
      let crowding = 0;
      let bound = 0;
      for (let at = 0; at < elements.length; ) {
        let product = 1;
        let closeness = 1;
        for (const end = at + dimension; at < end; at++) {
          product *= gaps[elements[at]];
          closeness *= closenesses[elements[at]];
        }
        least = Math.min(least, product);
        crowding += 1 / (product * product * product * product);
        bound += closeness;
      }
      return { energy: Math.log(crowding * bound), rank: [-least, bound] };
    };
    return anneal(
      genome,
      { move: (trial) => changeMap(trial, random), assess, temperatures: TEMPERATURES },
      random,
      steps,
    );
  }

  return {
    space: { type: "integer", length: matrixGenes + dimension * q, values: q },
    objectives: withDirections(choices, MULTILEVEL_OBJECTIVES),
    score,
    design,
    mutate,
    repair,
    localSearch: { steps: 100 * dimension * Math.min(q, 16), improve },
    defaults: { migration: { interval: 1 } },
    patience: 40,
    crossover(first, second, random) {
      const i = random.below(dimension);
      const own = mapOf(first, i).slice();
      mapOf(first, i).set(mapOf(second, i));
      mapOf(second, i).set(own);
    },
    create(random) {
      const genome = Int32Array.from([
        ...range(matrixGenes),
        ...range(dimension).flatMap(() => random.shuffle(range(q))),
      ]);
      drawMatrix(genome, random);
      return genome;
    },
    genomeOf(start) {
      requireFit(
        start.q === q && start.maps.length === dimension && start.P.length === levels,
        "its q, dimension or levels differ",
      );
      requireFit(
        start.polynomial === field.polynomial,
        `its field has another polynomial than ${field.polynomial}`,
      );
      return Int32Array.from([...start.P.flat(), ...start.maps.flat()]);
    },
  };
}
