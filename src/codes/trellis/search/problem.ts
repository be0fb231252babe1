import { sha256 } from "../../../common/codec.js";

import { keepImprovements } from "../../../engine/local-search/hill-climb.js";
import type { DetailedScore } from "../../../engine/problem.js";
import { range, roundOffNoise, sameValues } from "../../../math/arrays.js";
import { toComplex } from "../../../math/complex.js";
import type { Random } from "../../../math/random.js";
import { decibels, fromDecibels } from "../../../math/statistics.js";
import type { DesignProblem, ObjectiveChoice } from "../../contract/family.js";
import { requireFit } from "../../contract/schema.js";
import { requireOnly, snrOf, withDirections } from "../../objectives/compose.js";
import { publishedLabels } from "../catalog.js";
import type { TrellisDesign } from "../design.js";
import {
  type Code,
  type Layout,
  powersOf,
  statesOf,
  subsetsOf,
  TRANSFORM_BITS,
  TRANSFORM_MASK,
} from "../layout.js";
import { alamoutiForm, UNITS } from "../quaternions.js";
import { layoutOf, type TrellisSpec } from "../spec.js";
import { frameErrorBound } from "./bound.js";
import { innerPoints, thresholdConstellation } from "./grid.js";
import { Improver, SHARPNESS } from "./improver.js";

export const TRELLIS_OBJECTIVES = { codingGainDistance: "higher", unionBound: "lower" } as const;

/** β times the least distance, for the guide that ranks codes of equal ξ by the start of their spectrum. */
const GUIDE_SHARPNESS = 8;
const GUIDE_EVENT_LENGTH = 8;
/** Of the annealing, for each label and each branch beside it. */
const STEPS_A_LABEL = 30;
/** Evaluations of one gradient descent. */
const DESCENT_BUDGET = 300;

/** A design in the search's own form, where it has it: a shift register, with transforms among the unit quaternions. */
export function codeOf(design: TrellisDesign): { layout: Layout; code: Code } | undefined {
  const { states, subsets, transforms } = design;
  const layout = {
    states: states.length,
    branches: states[0].length,
    subsets: subsets.length,
    size: subsets[0].length,
    transforms: UNITS.length,
  };
  const flat = (matrix: TrellisDesign["transforms"][number]): number[] => matrix.flat().flatMap(toComplex);
  const units = transforms.map((matrix) =>
    UNITS.findIndex((unit) => sameValues(flat(alamoutiForm(unit)), flat(matrix))),
  );
  const branches = states.flat();
  if (!branches.every(({ next, transform }, i) => next === i % states.length && units[transform] >= 0))
    return undefined;
  const labels = Int32Array.from(
    branches,
    ({ subset, transform }) => (subset << TRANSFORM_BITS) | units[transform],
  );
  return { layout, code: { points: Float64Array.from(subsets.flat(2)), labels } };
}

export function boundSnr(choice: ObjectiveChoice, rate: number): number {
  requireOnly(choice, ["ebn0", "snr"]);
  return fromDecibels(snrOf(choice, rate));
}

/** A genome holds the coordinates of the points, and then the labels. */
export function trellisProblem(
  spec: TrellisSpec,
  choices: readonly ObjectiveChoice[],
): DesignProblem<TrellisDesign, Float64Array> {
  const layout = layoutOf(spec);
  const { subsets, size, states, branches, transforms } = layout;
  const coordinates = 4 * subsets * size;
  const labelCount = states * branches;
  const improver = new Improver(layout, fromDecibels(spec.maxPaprDb ?? Infinity));
  const snrs = choices.map((choice) =>
    choice.name === "unionBound" ? boundSnr(choice, spec.rate) : void requireOnly(choice, []),
  );
  const fixedPoints =
    spec.points === "threshold" ? thresholdConstellation(Math.log2(subsets), size).flat(2) : undefined;
  const fixedLabels = spec.labels === "published" ? publishedLabels(states) : undefined;
  const pool = innerPoints(4 * size);
  const bound = 8 * subsets + 8;

  const unpack = (genome: Float64Array): Code => ({
    points: genome.subarray(0, coordinates),
    labels: Int32Array.from(genome.subarray(coordinates)),
  });

  function design(genome: Float64Array): TrellisDesign {
    const { points, labels } = unpack(genome);
    const inUse = (part: (label: number) => number): number[] =>
      [...new Set(labels.map(part))].sort((a, b) => a - b);
    const [sets, units] = [
      inUse((label) => label >> TRANSFORM_BITS),
      inUse((label) => label & TRANSFORM_MASK),
    ];
    return {
      kind: "trellis",
      name: `trellis-${states}-state-${spec.rate}`,
      subsets: subsetsOf(layout, points).filter((_, subset) => sets.includes(subset)),
      transforms: units.map((unit) => alamoutiForm(UNITS[unit])),
      states: statesOf(
        layout,
        labels.map(
          (label) =>
            (sets.indexOf(label >> TRANSFORM_BITS) << TRANSFORM_BITS) | units.indexOf(label & TRANSFORM_MASK),
        ),
      ),
    };
  }

  function score(genome: Float64Array): DetailedScore {
    const code = unpack(genome);
    const { graph } = improver;
    const { mean, peak } = powersOf(layout, code);
    const least = improver.measure(code);
    const excess = decibels(peak / mean) - (spec.maxPaprDb ?? Infinity);
    return {
      objectives: snrs.map((snr) =>
        roundOffNoise(snr === undefined ? (2 * least) / mean : frameErrorBound(graph, mean, snr).bound),
      ),
      violation: graph.silentPairs() + (excess > 1e-9 ? excess : 0),
      guide:
        least > 0
          ? roundOffNoise(graph.logCount(GUIDE_SHARPNESS / least, GUIDE_EVENT_LENGTH))
          : roundOffNoise(graph.crowding(code.labels, Math.sqrt(size) / mean, GUIDE_EVENT_LENGTH)),
    };
  }

  function repair(genome: Float64Array): void {
    for (let at = coordinates; at < genome.length; at++) {
      const label = Math.min((subsets << TRANSFORM_BITS) - 1, Math.abs(Math.round(genome[at])));
      genome[at] = (label & ~TRANSFORM_MASK) | ((label & TRANSFORM_MASK) % transforms);
    }
    if (fixedLabels) genome.set(fixedLabels, coordinates);
    if (fixedPoints) genome.set(fixedPoints);
    else if (spec.points === "free") improver.normalise(unpack(genome));
    else for (let at = 0; at < coordinates; at++) genome[at] = Math.floor(genome[at]) + 0.5;
  }

  function randomPoint(random: Random): readonly number[] {
    return spec.points === "free" ? range(4).map(() => random.normal() / 2) : pool[random.below(pool.length)];
  }

  /**
   * A code is no better than its worst subset, so this makes every subset a moved copy of one good packing, and
   * finds labels for them. Returns whether they lie on the grid.
   */
  function rebuild(code: Code, random: Random, steps: number): boolean {
    const own = subsetsOf(layout, code.points)[random.below(subsets)];
    const source = spec.points === "grid" ? 0 : random.below(3);
    const present = improver.measure(code) / powersOf(layout, code).mean;
    const lattice =
      source === 0 ? improver.packGrid(random, spec.points === "grid" ? present : 0) : undefined;
    const onGrid = spec.points === "grid" || lattice !== undefined;
    const shape = onGrid
      ? (lattice ?? own)
      : improver.packFree(random, DESCENT_BUDGET / 2, source === 1 ? own : undefined);
    improver.arrange(code, { relabels: !fixedLabels, shape, onGrid }, random, steps);
    return onGrid;
  }

  function improveOnce(genome: Float64Array, random: Random, steps: number): void {
    const code = unpack(genome);
    const rebuilds = !fixedPoints && random.below(spec.points === "free" ? 2 : 4) > 0;
    const isLattice = rebuilds && rebuild(code, random, steps);
    if (!rebuilds && !fixedLabels && spec.points !== "free")
      improver.arrange(code, { relabels: true, onGrid: true }, random, steps);
    if (spec.points === "free") {
      const snr = snrs[random.below(snrs.length)];
      // The softest stage would melt a lattice.
      const first = random.below(2) + Number(isLattice);
      const lattice = isLattice && !snr ? { ...code, points: code.points.slice() } : undefined;
      improver.descend(code, SHARPNESS.slice(first, snr ? first + 1 : undefined), DESCENT_BUDGET);
      // A soft minimum ends a little under a lattice that nothing near it passes.
      if (lattice) improver.normalise(lattice);
      if (lattice && improver.measure(lattice) > improver.measure(code)) code.points.set(lattice.points);
      if (snr && improver.measure(code) > 0)
        improver.descendBound(code, frameErrorBound(improver.graph, 1, snr).beta, DESCENT_BUDGET / 2);
    }
    genome.set(code.labels, coordinates);
  }

  function mutate(genome: Float64Array, random: Random): void {
    const [a, b] = range(2).map(() => coordinates + random.below(labelCount));
    const draw = fixedPoints ? 1 + random.below(2) : fixedLabels ? 0 : random.below(3);
    if (draw === 0) genome.set(randomPoint(random), 4 * random.below(subsets * size));
    else if (draw === 1) genome[a] = (genome[a] & ~TRANSFORM_MASK) | random.below(transforms);
    else [genome[a], genome[b]] = [genome[b], genome[a]];
  }

  const problem: DesignProblem<TrellisDesign, Float64Array> = {
    space: { type: "real", length: coordinates + labelCount, min: -bound, max: bound, blockLength: 4 * size },
    objectives: withDirections(choices, TRELLIS_OBJECTIVES),
    score,
    design,
    repair,
    mutate,
    key(genome) {
      const { points, labels } = unpack(genome);
      const sets = subsetsOf(layout, points).map((subset) =>
        subset
          .map((point) => point.map((x) => x.toFixed(4)).join())
          .sort()
          .join(" "),
      );
      return sha256(
        Array.from(labels, (label) => `${sets[label >> TRANSFORM_BITS]}/${label & TRANSFORM_MASK}`).join("|"),
      );
    },
    // On the grid a moved point only hides how good the code was, which the next packing has to pass.
    defaults: {
      mutants: spec.points === "grid" ? 0 : 1,
      crossover: "block",
      crossoverProbability: 0.03,
      migration: { interval: 1 },
    },
    patience: 20,
    localSearch: {
      steps: STEPS_A_LABEL * labelCount * branches,
      improve(genome, random, steps) {
        keepImprovements(problem, genome, 1, (trial) => improveOnce(trial as Float64Array, random, steps));
        return steps;
      },
    },
    create(random) {
      const labels = random
        .shuffle(range(labelCount))
        .map((i) => ((i % subsets) << TRANSFORM_BITS) | random.below(transforms));
      const genome = Float64Array.from([
        ...range(subsets * size).flatMap(() => randomPoint(random)),
        ...labels,
      ]);
      repair(genome);
      return genome;
    },
    genomeOf(start) {
      const found = codeOf(start);
      requireFit(
        found !== undefined,
        "its trellis is not a shift register whose transforms are unit quaternions",
      );
      const { points, labels } = found.code;
      requireFit(
        found.layout.states === states && found.layout.branches === branches && found.layout.size === size,
        "its states, branches or rate differ",
      );
      const genome = new Float64Array(coordinates + labelCount);
      // Where the start has fewer subsets, the rest repeat them.
      genome.set(range(coordinates).map((at) => points[at % points.length]));
      genome.set(labels, coordinates);
      const before = genome.slice();
      repair(genome);
      const [from, what] = spec.points === "free" ? [coordinates, "labels"] : [0, "points or labels"];
      requireFit(sameValues(before.subarray(from), genome.subarray(from)), `its ${what} lie outside it`);
      return genome;
    },
  };
  return problem;
}
