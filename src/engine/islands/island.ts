import { sameValues } from "../../math/arrays.js";
import { Random } from "../../math/random.js";
import { Hall } from "../archives/hall.js";
import { ranked } from "../archives/pareto.js";
import type { Engine } from "../engine.js";
import {
  compareFitness,
  dominates,
  type Fitness,
  gainsOn,
  gainsOnAll,
  isScored,
  oriented,
  toFitness,
} from "../fitness.js";
import { allocateGenes, createGenome } from "../genome.js";
import type { Genome } from "../problem.js";
import { type Individual, type IslandCounts, type IslandState, pack, unpack } from "./state.js";

/** After this many duplicates in a row, the space is taken to be too small for distinct members. */
const MOST_REDRAWS = 100;

/** An island at work: the steady-state algorithm of Torrieri and Valenti 2010, III, and its extensions. */
class Island {
  private readonly random: Random;
  private readonly hall: Hall;
  readonly counts: IslandCounts;
  private members: Individual[] = [];
  private readonly children: readonly [Genome, Genome];
  private readonly mutant: Genome;
  private readonly bestMutant: Genome;
  private readonly improves: boolean;

  constructor(
    private readonly engine: Engine,
    private readonly index: number,
    state: IslandState | undefined,
  ) {
    const { problem, settings } = engine;
    this.children = [allocateGenes(problem.space), allocateGenes(problem.space)];
    this.mutant = allocateGenes(problem.space);
    this.bestMutant = allocateGenes(problem.space);
    this.improves = settings.localSearch !== "none" && settings.localSearchSteps > 0;
    this.hall = new Hall(problem, settings.hallOfFame, state?.hall ?? []);
    this.random = state ? Random.fromState(state.random) : Random.fromSeed(engine.seed, "island", index);
    this.counts = {
      generation: 0,
      evaluations: 0,
      restarts: 0,
      immigrants: 0,
      improvedAt: 0,
      recordAt: 0,
      ...state?.counts,
    };
    if (state) this.members = unpack(problem, state.population);
    else this.populate();
  }

  state(): IslandState {
    const population = pack(this.engine.problem, this.members);
    return {
      index: this.index,
      counts: this.counts,
      random: this.random.state(),
      population,
      hall: this.hall.members,
    };
  }

  /** One generation: one pair of parents breeds. */
  step(): void {
    const { engine, random, members, counts, children } = this;
    counts.generation++;
    const parents = engine.select(members.length, random);
    const first = this.memberAt(parents[0], "selection");
    const second = this.memberAt(parents[1], "selection");
    children[0].set(first.genome);
    children[1].set(second.genome);
    engine.cross(children[0], children[1], random);
    const firstBrood = this.bestOffspring(children[0], first);
    const secondBrood = this.bestOffspring(children[1], second);

    if (engine.problem.objectives.length > 1) {
      this.survive(
        { genome: children[0].slice(), fitness: firstBrood },
        { genome: children[1].slice(), fitness: secondBrood },
      );
    } else {
      const rivals = engine.replace(parents, members.length, random);
      const firstRival = this.memberAt(rivals[0], "replacement");
      const secondRival = this.memberAt(rivals[1], "replacement");
      this.replaceIfNoWorse(firstRival, children[0], firstBrood);
      this.replaceIfNoWorse(secondRival, children[1], secondBrood);
    }

    const { restartAfter } = engine.settings;
    if (restartAfter > 0 && counts.generation - counts.improvedAt >= restartAfter) {
      counts.restarts++;
      this.populate();
    }
  }

  private memberAt(rank: number, operator: string): Individual {
    const member = this.members[rank];
    if (member === undefined)
      throw new Error(`the ${operator} chose rank ${rank} of ${this.members.length} members`);
    return member;
  }

  /** The starting genomes that fit, beginning at another one on each island so that all are used. */
  private shareOfStarts(): Genome[] {
    const { starts = [] } = this.engine.problem;
    const { population } = this.engine.settings;
    return starts.slice(0, population).map((_, i) => starts[(this.index * population + i) % starts.length]);
  }

  private populate(): void {
    const { problem, settings } = this.engine;
    const members: Individual[] = [];
    const seen = new Set<string>();
    const starts = this.counts.generation === 0 ? this.shareOfStarts() : [];
    let redraws = 0;
    while (members.length < settings.population) {
      const genome = starts.pop()?.slice() ?? createGenome(problem, this.random);
      const genes = genome.join();
      if (redraws < MOST_REDRAWS) {
        redraws = seen.has(genes) ? redraws + 1 : 0;
        if (redraws > 0) continue;
      }
      seen.add(genes);
      this.counts.evaluations++;
      members.push({
        genome,
        fitness: this.record(genome, toFitness(problem.score(genome), problem.objectives)),
      });
    }
    this.members = ranked(members);
    this.counts.improvedAt = this.counts.generation;
  }

  /** Scores a child and its mutants, and leaves the best of them in `child`. Ties go to the later one. */
  private bestOffspring(child: Genome, parent: Individual): Fitness {
    const { engine, random, mutant, bestMutant } = this;
    const { mutants } = engine.settings;
    const childFitness = this.finish(child, parent.genome, parent.fitness, this.improves && mutants === 0);
    let best = childFitness;
    let hasBestMutant = false;
    for (let i = 0; i < mutants; i++) {
      mutant.set(child);
      engine.mutate(mutant, random);
      const fitness = this.finish(mutant, child, childFitness, this.improves);
      if (this.isBestMutant(fitness, best)) {
        // An unchanged mutant has the very fitness of its child, and needs no copy.
        hasBestMutant = fitness !== childFitness;
        best = fitness;
        if (hasBestMutant) bestMutant.set(mutant);
      }
    }
    if (hasBestMutant) child.set(bestMutant);
    return best;
  }

  /** With several objectives a mutant stands for its brood unless it is dominated, so that none is favoured. */
  private isBestMutant(fitness: Fitness, best: Fitness): boolean {
    return this.engine.problem.objectives.length > 1
      ? !dominates(best, fitness)
      : compareFitness(fitness, best) <= 0;
  }

  /** Repairs, improves and scores a genome that was bred from `source`. An unchanged copy keeps its score. */
  private finish(genome: Genome, source: Genome, sourceFitness: Fitness, improve: boolean): Fitness {
    const { engine, random, counts } = this;
    const { problem } = engine;
    counts.evaluations++;
    const changed = !sameValues(genome, source);
    if (!changed && !improve) return sourceFitness;
    if (changed) problem.repair?.(genome, random);
    if (improve) counts.evaluations += engine.improve(genome, random, engine.settings.localSearchSteps) || 0;
    const score =
      problem.rescore && !improve && isScored(sourceFitness)
        ? problem.rescore(genome, source, oriented(sourceFitness[1], problem.objectives[0]))
        : problem.score(genome);
    return this.record(genome, toFitness(score, problem.objectives));
  }

  private record(genome: Genome, fitness: Fitness): Fitness {
    const { hall, counts } = this;
    const before = hall.members;
    if (hall.offer(genome, fitness, this.index, counts.generation) && gainsOnAll(fitness, before)) {
      counts.recordAt = counts.generation;
    }
    return fitness;
  }

  private replaceIfNoWorse(rival: Individual, genome: Genome, fitness: Fitness): void {
    const { members, counts } = this;
    if (fitness === rival.fitness) return;
    const order = compareFitness(fitness, rival.fitness);
    if (order > 0) return;
    if (order < 0) {
      if (gainsOn(fitness, members[0].fitness)) counts.improvedAt = counts.generation;
      let rank = members.indexOf(rival);
      for (; rank > 0 && compareFitness(fitness, members[rank - 1].fitness) < 0; rank--) {
        members[rank] = members[rank - 1];
      }
      members[rank] = rival;
    }
    rival.genome.set(genome);
    rival.fitness = fitness;
  }

  /** Steady-state NSGA-II: the offspring join, and those that then rank last leave. */
  private survive(...offspring: Individual[]): void {
    const { members, counts } = this;
    if (offspring.some(({ fitness }) => gainsOnAll(fitness, members))) counts.improvedAt = counts.generation;
    this.members = ranked([...offspring, ...members]).slice(0, members.length);
  }
}

/**
 * An epoch: takes an island from `state` (or from nothing) to generation `until`.
 * It returns earlier when `pause` says so. Going on from there gives the same result as not pausing.
 */
export function advanceIsland(
  engine: Engine,
  index: number,
  state: IslandState | undefined,
  until: number,
  pause: () => boolean = () => false,
): IslandState {
  const island = new Island(engine, index, state);
  while (island.counts.generation < until && !pause()) island.step();
  return island.state();
}
