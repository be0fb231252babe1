import { InputError } from "../../../common/errors.js";
import { dot, range, sum } from "../../../math/arrays.js";
import type { Random } from "../../../math/random.js";
import { diagonalIndex, multiplyLower, solveLower } from "../../../math/triangle.js";
import type { Genome } from "../../definition.js";
import { compareFitness, type Fitness, gainsOn, type Individual } from "../../fitness.js";
import { founders, localStepsOf } from "../founders.js";
import { hasStalled, LEAST_WIDTH, type RealRange, realRangeFor } from "../real-valued.js";
import type { Island, Proposal, Scored, Strategy, StrategySettings, StrategySteps } from "../strategy.js";
import {
  adapt,
  type Distribution,
  type LearningRates,
  learningRates,
  roundDistribution,
  widthOf,
} from "./distribution.js";
import { Folding } from "./folding.js";
import { addScore, emptySamples, rankSamples, type Samples, scoreOf } from "./samples.js";

/** The covariance and its factor hold genes² numbers, which travel with every task. */
const MOST_GENES = 600;
/** Each restart doubles the samples of an update (Auger and Hansen 2005). After this many doublings it begins small again. */
const MOST_DOUBLINGS = 7;
/** The doubling also ends where the samples of one update would hold more numbers than this. */
const MOST_SAMPLED_GENES = 2 ** 16;
/** Random genomes whose spread gives the first scale. */
const SPREAD_SAMPLES = 8;
/** Around one of the user's own designs, the search begins this much narrower. */
const START_NARROWING = 0.1;
/** The share of its range by which a gene may stray. A wider distribution would lose its way among the folds. */
const MOST_WIDTH = 0.2;
/** Many samples serve to choose a basin. A distribution this narrow has chosen, and few samples finish the descent for less. */
const SETTLED_WIDTH = 1e-3;

interface CmaState {
  readonly distribution: Distribution;
  samples: Samples;
  /** The best that the middle sample of an update has been. It gains even while a lucky early sample leads. */
  bestMedian: Fitness;
  /** The genes of immigrants, which take the place of the next samples. */
  guests: Float64Array[];
  isSpent: boolean;
}

/** The most numbers that the state of one island holds. */
export function cmaStateSize(genes: number, population: number): number {
  return genes * genes + Math.min(MOST_SAMPLED_GENES, genes * population * 2 ** MOST_DOUBLINGS);
}

/** Marsaglia's polar method, which gives two normal numbers for one logarithm. */
function fillNormal(target: Float64Array, random: Random): void {
  for (let i = 0; i < target.length; ) {
    const x = 2 * random.uniform() - 1;
    const y = 2 * random.uniform() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const stretch = Math.sqrt((-2 * Math.log(square)) / square);
    target[i++] = x * stretch;
    if (i < target.length) target[i++] = y * stretch;
  }
}

/** The standard deviation of a gene, as the root of the mean over all genes. */
function spreadOf(genomes: readonly Genome[]): number {
  const variances = range(genomes[0].length).map((i) => {
    const mean = sum(genomes.map((genome) => genome[i])) / genomes.length;
    return sum(genomes.map((genome) => (genome[i] - mean) ** 2)) / (genomes.length - 1);
  });
  return Math.sqrt(sum(variances) / variances.length);
}

/**
 * A generation always draws `population` samples, and an update that needs more gathers them over several. So every
 * generation is the same work, and no island keeps the others waiting. The distribution learns from the samples as
 * they were drawn: folding, repair and local search count as part of the scoring.
 */
class CmaEs implements StrategySteps<CmaState> {
  private readonly folding: Folding;
  private readonly scratch: Float64Array;
  private readonly proposals: readonly Proposal[];
  private rates?: LearningRates;

  constructor(
    private readonly space: RealRange,
    private readonly settings: StrategySettings,
  ) {
    this.folding = new Folding(space.min, space.max);
    this.scratch = new Float64Array(space.length);
    this.proposals = range(settings.population).map(() => ({
      genome: new Float64Array(space.length),
      localSearchSteps: localStepsOf(settings),
    }));
  }

  reset(island: Island): CmaState {
    const { length, min, max } = this.space;
    const { population } = this.settings;
    const room = Math.max(0, Math.floor(Math.log2(MOST_SAMPLED_GENES / (population * length))));
    const samples = population * 2 ** (island.restarts % (1 + Math.min(MOST_DOUBLINGS, room)));
    // A problem's own random genomes may fill only a small part of its range.
    const spread = spreadOf(range(SPREAD_SAMPLES).map(() => island.create()));
    return {
      distribution: roundDistribution(length, spread > 1e-9 * (max - min) ? spread : (max - min) / 4),
      samples: emptySamples(length, samples),
      bestMedian: [Infinity, Infinity, Infinity],
      guests: [],
      isSpent: false,
    };
  }

  ask(state: CmaState, island: Island): readonly Proposal[] {
    if (island.members.length === 0) return founders(island, this.settings.population);
    const { proposals, scratch, folding } = this;
    const { mean, scale, covariance, factor } = state.distribution;
    const { steps, squares, excesses, count } = state.samples;
    for (let k = 0, sample = count; k < proposals.length; k++, sample++) {
      const guest = state.guests.pop();
      if (guest) this.aimAt(guest, state.distribution);
      else fillNormal(scratch, island.random);
      squares[sample] = dot(scratch, scratch);
      const start = sample * mean.length;
      multiplyLower(factor, scratch, steps, start);
      const { genome } = proposals[k];
      let excess = 0;
      for (let i = 0; i < mean.length; i++) {
        const point = mean[i] + scale * steps[start + i];
        genome[i] = folding.fold(point);
        if (genome[i] !== point)
          excess += (folding.excess(point) / scale) ** 2 / covariance[diagonalIndex(i)];
      }
      excesses[sample] = excess;
    }
    return proposals;
  }

  tell(state: CmaState, scored: readonly Scored[], island: Island): void {
    const ranking = island.rank(scored);
    if (island.members.length === 0) {
      this.centreOn(ranking[0].genome, state.distribution);
      if (scored.indexOf(ranking[0]) < island.starts().length) state.distribution.scale *= START_NARROWING;
      island.members = ranking;
      return;
    }
    // The members are the best since the restart, and the latest samples. Only the first outlasts the next `ask`.
    const [best] = island.members;
    const [{ genome, fitness }] = ranking;
    if (compareFitness(fitness, best.fitness) < 0) {
      if (gainsOn(fitness, best.fitness)) island.noteGain();
      ranking[0] = { ...ranking[0], genome: genome.slice() };
      island.members = ranking;
    } else {
      island.members = [best, ...ranking.slice(0, -1)];
    }
    const { samples } = state;
    for (const sample of scored) addScore(samples, sample.fitness);
    if (samples.count === samples.squares.length) this.update(state, island);
  }

  isStuck(state: CmaState, island: Island): boolean {
    return (
      state.isSpent ||
      hasStalled(island, this.settings, state.samples.squares.length / this.settings.population)
    );
  }

  /** Only those that beat the island's best are of use. They draw the distribution their way, but never replace it. */
  admit(state: CmaState, immigrants: readonly Individual[], { members }: Island): number {
    state.guests = immigrants
      .filter(({ fitness }) => gainsOn(fitness, members[0].fitness))
      .slice(0, this.settings.population >> 1)
      .map(({ genome }) => Float64Array.from(genome));
    return state.guests.length;
  }

  private centreOn(genome: Genome, { mean }: Distribution): void {
    for (let i = 0; i < mean.length; i++) mean[i] = this.folding.unfold(genome[i], genome[i]);
  }

  /** Sets the scratch z to the one that gives `genes`, cut to a length that chance could give (Hansen 2011). */
  private aimAt(genes: Float64Array, { mean, scale, factor }: Distribution): void {
    const z = this.scratch;
    const n = z.length;
    for (let i = 0; i < n; i++) z[i] = (this.folding.unfold(genes[i], mean[i]) - mean[i]) / scale;
    solveLower(factor, z);
    const share = Math.min(1, (Math.sqrt(n) + (2 * n) / (n + 2)) / Math.sqrt(dot(z, z)));
    for (let i = 0; i < n; i++) z[i] *= share;
  }

  private update(state: CmaState, island: Island): void {
    const { samples, distribution } = state;
    const { length, min, max } = this.space;
    const order = rankSamples(samples, length);
    const median = scoreOf(samples, order[order.length >> 1]);
    if (gainsOn(median, state.bestMedian)) {
      state.bestMedian = median;
      island.noteGain();
    }
    if (this.rates?.weights.length !== order.length) this.rates = learningRates(length, order.length);
    const isSound = adapt(distribution, this.rates, samples, order, this.scratch);
    const width = widthOf(distribution) / (max - min);
    if (width > MOST_WIDTH) distribution.scale *= MOST_WIDTH / width;
    state.isSpent = !(isSound && width > LEAST_WIDTH);
    samples.count = 0;
    const { population } = this.settings;
    if (width < SETTLED_WIDTH && order.length > population) state.samples = emptySamples(length, population);
  }
}

/** The evolution strategy with covariance matrix adaptation, and restarts with ever more samples. */
export const cmaEs: Strategy<CmaState> = (problem, settings) => {
  const space = realRangeFor("cma-es", problem, settings);
  if (space.length > MOST_GENES) {
    throw new InputError(
      `cma-es learns a matrix of genes × genes, so it takes at most ${MOST_GENES} genes, and this problem has ${space.length}; use differential-evolution or genetic`,
    );
  }
  return new CmaEs(space, settings);
};
