import type { Genome, ProblemDefinition } from "../definition.js";
import { compareFitness, dominates, type Fitness, gainsOn, gainsOnAll, type Individual } from "../fitness.js";
import { allocateGenes } from "../genome.js";
import type { Crossover } from "../operators/crossover.js";
import type { Mutation } from "../operators/mutation.js";
import {
  buildOperator,
  crossovers,
  mutations,
  replacements,
  selections,
  survivals,
} from "../operators/named.js";
import type { Replacement } from "../operators/replacement.js";
import type { Selection } from "../operators/selection.js";
import { rankSurvival, type Survival } from "../operators/survival.js";
import { founders, localStepsOf } from "./founders.js";
import type { Island, Proposal, Scored, Strategy, StrategySettings, StrategySteps } from "./strategy.js";

export interface BreedingOperators {
  readonly select: Selection;
  readonly cross: Crossover;
  readonly mutate: Mutation;
  readonly replace: Replacement;
  /** Absent where `replace` decides. */
  readonly survive?: Survival;
}

export function breedingOperators(problem: ProblemDefinition, settings: StrategySettings): BreedingOperators {
  const { survival = problem.objectives.length > 1 ? "rank" : undefined } = settings;
  return {
    select: buildOperator("selection", selections, settings.selection, problem, settings),
    cross: buildOperator("crossover", crossovers, settings.crossover, problem, settings),
    mutate: buildOperator("mutation", mutations, settings.mutation, problem, settings),
    replace: buildOperator("replacement", replacements, settings.replacement, problem, settings),
    survive: survival && buildOperator("survival", survivals, survival, problem, settings),
  };
}

function memberAt({ members }: Island, rank: number, operator: string): Individual {
  const member = members[rank];
  if (member === undefined)
    throw new Error(`the ${operator} chose rank ${rank} of ${members.length} members`);
  return member;
}

/** It moves only the members that the newcomer passes, since sorting hundreds would outweigh the scoring. */
function replaceIfNoWorse(island: Island, rival: Individual, { genome, fitness }: Individual): void {
  const { members } = island;
  if (fitness === rival.fitness) return;
  const order = compareFitness(fitness, rival.fitness);
  if (order > 0) return;
  if (order < 0) {
    if (gainsOn(fitness, members[0].fitness)) island.noteGain();
    let rank = members.indexOf(rival);
    for (; rank > 0 && compareFitness(fitness, members[rank - 1].fitness) < 0; rank--) {
      members[rank] = members[rank - 1];
    }
    members[rank] = rival;
  }
  rival.genome.set(genome);
  rival.fitness = fitness;
}

/**
 * In a generation one pair of parents breeds two broods, each a child and its mutants. A mutant is made from
 * its child as repaired and scored, so every offspring has a round of its own. Nothing but the members
 * outlives a generation, so there is no state.
 */
class Genetic implements StrategySteps<undefined> {
  private readonly operators: BreedingOperators;
  private readonly localSearchSteps: number;
  private parents: readonly [number, number] = [0, 1];
  /** Each holds a child, and the best of its brood once the brood is complete. */
  private readonly children: readonly [Individual, Individual];
  private readonly mutant: Genome;
  private readonly bestMutant: Genome;
  private hasBestMutant = false;
  private bestOfBrood: Fitness = [];
  /** The round at hand: of which brood, and 0 for its child or k for its k-th mutant. */
  private brood = 0;
  private offspring = 0;

  constructor(
    private readonly problem: ProblemDefinition,
    private readonly settings: StrategySettings,
  ) {
    const unscored = (): Individual => ({ genome: allocateGenes(problem.space), fitness: [] });
    this.operators = breedingOperators(problem, settings);
    this.localSearchSteps = localStepsOf(settings);
    this.children = [unscored(), unscored()];
    this.mutant = allocateGenes(problem.space);
    this.bestMutant = allocateGenes(problem.space);
  }

  reset(): undefined {}

  ask(_state: undefined, island: Island): Proposal[] {
    const { settings, mutant, localSearchSteps } = this;
    if (island.members.length === 0) return founders(island, settings.population);
    const child = this.children[this.brood];
    if (this.offspring > 0) {
      mutant.set(child.genome);
      this.operators.mutate(mutant, island.random);
      return [{ genome: mutant, source: child, localSearchSteps }];
    }
    if (this.brood === 0) this.mate(island);
    const source = island.members[this.parents[this.brood]];
    return [
      { genome: child.genome, source, localSearchSteps: settings.mutants === 0 ? localSearchSteps : 0 },
    ];
  }

  tell(_state: undefined, scored: readonly Scored[], island: Island): void {
    if (island.members.length === 0) {
      island.members = island.rank(scored.map(({ genome, fitness }) => ({ genome, fitness })));
      return;
    }
    const child = this.children[this.brood];
    this.keepBestOfBrood(child, scored[0].fitness);
    if (this.offspring++ < this.settings.mutants) return;
    if (this.hasBestMutant) child.genome.set(this.bestMutant);
    child.fitness = this.bestOfBrood;
    this.offspring = 0;
    this.brood = 1 - this.brood;
    if (this.brood > 0) return;
    if (this.operators.survive) this.chooseSurvivors(island, this.operators.survive);
    else this.challengeRivals(island);
  }

  asksAgain(): boolean {
    return this.brood > 0 || this.offspring > 0;
  }

  isStuck(_state: undefined, island: Island): boolean {
    return this.settings.restartAfter > 0 && island.stagnation >= this.settings.restartAfter;
  }

  private mate(island: Island): void {
    const { operators, children } = this;
    this.parents = operators.select(island.members.length, island.random);
    children[0].genome.set(memberAt(island, this.parents[0], "selection").genome);
    children[1].genome.set(memberAt(island, this.parents[1], "selection").genome);
    operators.cross(children[0].genome, children[1].genome, island.random);
  }

  /** Ties go to the later one. With several objectives a mutant wins unless it is dominated, so none is favoured. */
  private keepBestOfBrood(child: Individual, fitness: Fitness): void {
    if (this.offspring === 0) {
      child.fitness = fitness;
    } else if (
      this.problem.objectives.length > 1
        ? dominates(this.bestOfBrood, fitness)
        : compareFitness(fitness, this.bestOfBrood) > 0
    ) {
      return;
    }
    this.bestOfBrood = fitness;
    // An unchanged mutant has the very fitness of its child, and needs no copy.
    this.hasBestMutant = fitness !== child.fitness;
    if (this.hasBestMutant) this.bestMutant.set(this.mutant);
  }

  private challengeRivals(island: Island): void {
    const rivals = this.operators.replace(this.parents, island.members.length, island.random);
    const first = memberAt(island, rivals[0], "replacement");
    const second = memberAt(island, rivals[1], "replacement");
    replaceIfNoWorse(island, first, this.children[0]);
    replaceIfNoWorse(island, second, this.children[1]);
  }

  private chooseSurvivors(island: Island, survive: Survival): void {
    const { members, random } = island;
    const offspring = this.children.map(({ genome, fitness }) => ({ genome: genome.slice(), fitness }));
    if (offspring.some(({ fitness }) => gainsOnAll(fitness, members))) island.noteGain();
    const { length } = members;
    const survivors = survive(members, offspring, { problem: this.problem, parents: this.parents, random });
    if (survivors?.length !== length)
      throw new Error(`the survival must return ${length} individuals, as many as there are members`);
    // Ranking a front again without those that left would change its crowding order.
    island.members = survive === rankSurvival ? [...survivors] : island.rank(survivors);
  }
}

/** The steady-state genetic algorithm of Torrieri and Valenti 2010, III, with local search and restarts. */
export const genetic: Strategy = (problem, settings) => new Genetic(problem, settings);
