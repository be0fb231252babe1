import { range } from "../../math/arrays.js";
import type { RandomState } from "../../math/random.js";
import type { Candidate } from "../archives/hall.js";
import { type Fitness, fitnessLength } from "../fitness.js";
import { allocateGenes } from "../genome.js";
import type { Genome, Problem } from "../problem.js";

export interface Individual {
  readonly genome: Genome;
  fitness: Fitness;
}

/** A population, best first, in two flat arrays that cross threads quickly. */
export interface PackedPopulation {
  readonly genes: Genome;
  readonly fitness: Float64Array;
}

export interface IslandCounts {
  generation: number;
  /** Offspring scored, and steps of local search. */
  evaluations: number;
  restarts: number;
  immigrants: number;
  /** The last generation at which the population's best improved, or the island restarted. */
  improvedAt: number;
  /** The last generation at which the island passed all that it had found before. */
  recordAt: number;
}

/** All that an island is. It is plain data, and the next state follows from it alone. */
export interface IslandState {
  readonly index: number;
  readonly counts: Readonly<IslandCounts>;
  readonly random: RandomState;
  readonly population: PackedPopulation;
  readonly hall: readonly Candidate[];
}

export function pack(problem: Problem, members: readonly Individual[]): PackedPopulation {
  const genes = allocateGenes(problem.space, members.length);
  for (const [rank, { genome }] of members.entries()) genes.set(genome, rank * genome.length);
  return { genes, fitness: Float64Array.from(members.flatMap((member) => member.fitness)) };
}

export function fitnessAt(problem: Problem, population: PackedPopulation, rank: number): Fitness {
  const width = fitnessLength(problem.objectives);
  return Array.from(population.fitness.subarray(rank * width, (rank + 1) * width));
}

/** The members share no memory with `population`. */
export function unpack(problem: Problem, population: PackedPopulation): Individual[] {
  const { length } = problem.space;
  const genes = population.genes.slice();
  return range(genes.length / length).map((rank) => ({
    genome: genes.subarray(rank * length, (rank + 1) * length),
    fitness: fitnessAt(problem, population, rank),
  }));
}
