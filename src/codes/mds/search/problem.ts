import { InputError } from "../../../common/errors.js";
import { type Assessment, anneal } from "../../../engine/local-search/anneal.js";
import type { DetailedScore } from "../../../engine/problem.js";
import { mendPermutation, range, roundOffNoise } from "../../../math/arrays.js";
import { energy, minus, toEntry } from "../../../math/complex.js";
import type { Random } from "../../../math/random.js";
import { leastDistance } from "../../../sim/constellation.js";
import type { DesignProblem, ObjectiveChoice } from "../../contract/family.js";
import { requireFit } from "../../contract/schema.js";
import {
  CHANNEL_OBJECTIVES,
  type ChannelObjective,
  channelObjective,
  isChannelObjective,
} from "../../objectives/channel.js";
import { requireOnly, withDirections } from "../../objectives/compose.js";
import { blocksOf, constellationOf, type MdsDesign, type MdsSize, rowsOf, shapeOf } from "../design.js";
import { Pairs } from "../metrics.js";
import type { MdsSpec } from "../spec.js";
import { Backtracker } from "./backtrack.js";
import { LabelDistances } from "./label-distances.js";
import { mix, mixLabels, randomBlocks, redrawRow } from "./moves.js";
import { Scorer } from "./scorer.js";

export const MDS_OBJECTIVES = {
  productDistance: "higher",
  euclideanDistance: "higher",
  ...CHANNEL_OBJECTIVES,
} as const;

const STEPS = 6000;
/** In units of one difference that is too close. */
const TEMPERATURES = [0.6, 0.3] as const;
/** Each annealing aims at a ζ² up to this many times that of its start. Counting what falls under an aim steers far better than a smooth sum. */
const LARGEST_LEAP = 2.3;
/** How many close differences a change of the union bound by the factor e is worth. */
const BOUND_WEIGHT = 60;
/** Table entries that one try of the backtracker may visit, for each step that the annealing would take. */
const ENTRIES_A_STEP = 600;
/**
 * The share of the calls that anneal, each of which takes as long as some eight walks. Only annealing sees past the
 * bounds, and only it changes labels.
 */
const ANNEALING_SHARE = { fixed: 0.02, search: 0.2 } as const;
/** A floor on ξ is often typed as 2.236 or 2.23607 for √5, and either must admit √5. */
const FLOOR_SLACK = 1e-4;
/** The objectives for a channel are exact sums over all pairs of codewords. */
const MOST_PAIRWISE_BITS = 13;

export function mdsChannelObjective(
  choice: ObjectiveChoice,
  { channels, bits, diversity }: MdsSize,
): ChannelObjective {
  if (bits > MOST_PAIRWISE_BITS)
    throw new InputError(
      `${choice.name} takes every pair of codewords, and so at most ${MOST_PAIRWISE_BITS} bits`,
    );
  return channelObjective(choice, { uses: channels, bits, diversity });
}

/** A genome holds the blocks of A and then, where labels are searched, the point of each label. */
export function mdsProblem(
  spec: MdsSpec,
  choices: readonly ObjectiveChoice[],
): DesignProblem<MdsDesign, Int32Array> {
  const shape = shapeOf(spec);
  const { channels, bits, diversity, parities, labels: q, labelBits } = shape;
  const constellation = constellationOf(spec);
  const distances = new LabelDistances(constellation);
  const scorer = new Scorer(shape, distances);
  const backtracker = Backtracker.of(shape);
  const searchesLabels = spec.labels === "search";
  const blockGenes = bits * parities;
  const ownLabels = Int32Array.from(range(q));
  const floor = ((spec.minEuclideanDistance ?? 0) * (1 - FLOOR_SLACK)) ** 2;
  const unit = leastDistance(constellation.points) ** 2;
  const onChannel = choices.map((choice) =>
    isChannelObjective(choice) ? mdsChannelObjective(choice, spec) : void requireOnly(choice, []),
  );
  const isQuick = backtracker !== undefined && !searchesLabels && !onChannel.some(Boolean);
  const wants = (name: string): boolean => choices.some((choice) => choice.name === name);

  const labellingOf = (genome: Int32Array): Int32Array =>
    searchesLabels ? genome.subarray(blockGenes) : ownLabels;
  const load = (genome: Int32Array): void => scorer.load(genome, labellingOf(genome));

  function design(genome: Int32Array): MdsDesign {
    const labelling = labellingOf(genome);
    const isOwn = labelling.every((point, label) => point === label);
    const points = isOwn
      ? spec.constellation
      : Array.from(labelling, (point) => toEntry(constellation.points[point]));
    return {
      kind: "mds",
      name: `mds-${channels}-${bits}-${diversity}`,
      channels,
      bits,
      diversity,
      constellation: points,
      A: rowsOf(shape, genome),
    };
  }

  /** Of the loaded code: the differences under `limit`, each weighted by how far under it is. */
  function shortfall(limit: number): number {
    let total = 0;
    if (limit > 0) {
      scorer.euclidean(limit, (square) => {
        total += 2 - square / limit;
        return limit;
      });
    }
    return total;
  }

  function leastSquare(): number {
    let least = Infinity;
    scorer.euclidean(least, (square) => {
      least = square;
      return square;
    });
    return least;
  }

  function score(genome: Int32Array): DetailedScore {
    load(genome);
    const { defects, logSquare, crowding } = scorer.product();
    const pairs = onChannel.some(Boolean) ? new Pairs(design(genome)) : undefined;
    const objectives = choices.map(({ name }, i) => {
      const onPairs = pairs && onChannel[i]?.value(pairs.walk, pairs.unit);
      return (
        onPairs ??
        roundOffNoise(name === "productDistance" ? Math.exp(logSquare / 2) : Math.sqrt(leastSquare()))
      );
    });
    return { objectives, violation: 1e6 * defects + shortfall(floor), guide: roundOffNoise(crowding) };
  }

  /** A smooth stand-in for an objective on a channel: (48) with each label difference at its typical distance. */
  function typicalBound({ criteria, rho }: ChannelObjective): number {
    const typical = distances.typicalDistances(rho(unit));
    const z = new Float64Array(channels);
    let bound = 0;
    scorer.forEachDifference((labels) => {
      for (let i = 0; i < channels; i++) z[i] = typical[labels[i]];
      bound += criteria.pairwiseBound(z, rho(unit));
    });
    return bound;
  }

  function move(genome: Int32Array, random: Random): void {
    const draw = random.below(searchesLabels ? 12 : 10);
    if (draw >= 10) mixLabels(shape, labellingOf(genome), random);
    else if (draw < 2 && parities > 1 && shape.systematic > 1) redrawRow(shape, genome, random);
    else mix(shape, genome, random);
  }

  /** One of the next values of ln ζ² above the loaded code's. */
  function drawAim(random: Random): number {
    const { logSquare } = scorer.product();
    const levels = scorer.levelsAbove(logSquare);
    const inReach = levels.filter((level) => level <= logSquare + Math.log(LARGEST_LEAP)).length;
    return (levels[random.below(Math.max(1, inReach))] ?? Math.max(0, logSquare) + 0.1) - 1e-7;
  }

  /** Builds codes for rising aims until one fails. It returns false where the first aim is too much for the backtracker. */
  function climbExactly(
    walker: Backtracker,
    genome: Int32Array,
    logSquare: number,
    square: number,
    random: Random,
    budget: number,
  ): boolean {
    for (let aim = logSquare, built = 0; ; built++) {
      if (
        !walker.prepare({
          leastSquares: distances.squares.least,
          logSquare: aim,
          square: square * (1 - 1e-9),
        })
      )
        return built > 0;
      if (!walker.build(genome, random, budget) || aim === 0) return true;
      load(genome);
      aim = drawAim(random);
    }
  }

  function improve(genome: Int32Array, random: Random, steps: number): number {
    load(genome);
    // Where ξ is an objective, each call aims at a floor of its own, so that calls spread along the front.
    const [low, high] = wants("productDistance") ? [0.6, 1.6] : [1.01, 1.4];
    const aim = wants("euclideanDistance")
      ? Math.max(floor, leastSquare() * (low + (high - low) * random.uniform()))
      : floor;
    const channel = onChannel[random.below(onChannel.length)];
    const heedsProduct = !wants("euclideanDistance") || choices.length > 1;
    const productAim = heedsProduct && !channel ? drawAim(random) : 0;
    const assess = (trial: Int32Array, limit: number): Assessment | undefined => {
      load(trial);
      const { defects, logSquare, under } = scorer.product(productAim, channel ? Infinity : limit);
      if (defects > 0) return { energy: 1e9 + defects, rank: [1e6 * defects, 0, 0] };
      const smooth = channel ? BOUND_WEIGHT * Math.log(typicalBound(channel)) : under;
      if (smooth > limit) return undefined;
      const short = shortfall(aim);
      return { energy: smooth + short, rank: [short, channel ? 0 : -Math.round(logSquare * 1e9), smooth] };
    };
    // Where a code is one in billions, annealing wanders, and an exact walk finds it or moves on much sooner.
    const walks = !channel && backtracker !== undefined && random.uniform() >= ANNEALING_SHARE[spec.labels];
    if (walks && climbExactly(backtracker, genome, productAim, aim, random, steps * ENTRIES_A_STEP))
      return steps;
    for (let kicks = random.below(3) ** 2 * labelBits; kicks > 0; kicks--) mix(shape, genome, random);
    return anneal(
      genome,
      { move: (trial) => move(trial, random), assess, temperatures: TEMPERATURES },
      random,
      steps,
    );
  }

  /** Walks back to an MDS code, and gives up on codes that are far from any: their defects then rank them last. */
  function repair(genome: Int32Array, random: Random): void {
    if (searchesLabels) mendPermutation(labellingOf(genome));
    const defectsOf = (): number => {
      load(genome);
      return scorer.product().defects;
    };
    for (let defects = defectsOf(), tries = 0; defects > 0 && tries < 20 * blockGenes; tries++) {
      const before = genome.slice();
      redrawRow(shape, genome, random);
      const after = defectsOf();
      if (after <= defects) defects = after;
      else genome.set(before);
    }
  }

  return {
    space: {
      type: "integer",
      length: blockGenes + (searchesLabels ? q : 0),
      values: q,
      blockLength: labelBits * parities,
    },
    objectives: withDirections(choices, MDS_OBJECTIVES),
    score,
    design,
    repair,
    localSearch: {
      steps: Math.ceil(
        onChannel.some(Boolean) ? STEPS / 2 ** Math.max(0, bits - 6) : backtracker ? STEPS / 2 : STEPS,
      ),
      improve,
    },
    // A mutation would hide from the local search how good its start was, so that search makes its own.
    defaults: { mutants: 0, crossover: "block", migration: { interval: isQuick ? 4 : 1 } },
    patience: onChannel.some(Boolean) ? 10 : isQuick ? 200 : 50,
    create(random) {
      const genome = new Int32Array(blockGenes + (searchesLabels ? q : 0));
      randomBlocks(shape, genome, random);
      if (searchesLabels) genome.set(ownLabels, blockGenes);
      // Nearly all random labellings of a large constellation are alike and poor, so some starts stay near the given one.
      for (let i = searchesLabels ? random.below(3) ** 3 : 0; i > 0; i--)
        mixLabels(shape, labellingOf(genome), random);
      repair(genome, random);
      return genome;
    },
    mutate(genome, random) {
      for (let i = random.below(4); i >= 0; i--) move(genome, random);
    },
    genomeOf(start) {
      requireFit(
        start.channels === channels && start.bits === bits && start.diversity === diversity,
        `it is a (${start.channels}, ${start.bits}, ${start.diversity}) code`,
      );
      const labelling = constellationOf(start).points.map((point) =>
        constellation.points.findIndex((own) => energy(minus(own, point)) < 1e-3 * unit),
      );
      requireFit(
        labelling.every((point, label) => (searchesLabels ? point >= 0 : point === label)),
        "its constellation or its labels are not the search's",
      );
      return Int32Array.from([...blocksOf(start), ...(searchesLabels ? labelling : [])]);
    },
  };
}
