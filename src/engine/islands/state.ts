import { z } from "zod";
import { section, wholeNumber } from "../../common/schema.js";
import { range } from "../../math/arrays.js";
import type { RandomState } from "../../math/random.js";
import type { Candidate } from "../archives/hall.js";
import type { Genome, ProblemDefinition } from "../definition.js";
import { type Fitness, fitnessLength, type Individual } from "../fitness.js";
import { allocateGenes } from "../genome.js";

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
  /** The last generation at which the strategy noted a gain, or the island restarted. */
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
  /** What the strategy keeps beside the population, if anything. Only the strategy knows its form. */
  readonly strategy?: unknown;
}

const genomeSchema = z.union([z.instanceof(Int32Array), z.instanceof(Float64Array)]);
const count = wholeNumber(0);

/** The form of a state under any strategy, for states that come from another machine. */
export const islandStateSchema: z.ZodType<IslandState> = section({
  index: count,
  counts: section({
    generation: count,
    evaluations: z.number(),
    restarts: count,
    immigrants: count,
    improvedAt: count,
    recordAt: count,
  }),
  random: z.array(z.number()),
  population: section({ genes: genomeSchema, fitness: z.instanceof(Float64Array) }),
  hall: z.array(
    section({
      genome: genomeSchema,
      fitness: z.array(z.custom<number>((value) => typeof value === "number")),
      key: z.string(),
      island: count,
      generation: count,
    }),
  ),
  strategy: z.unknown().optional(),
});

/** Throws where a checkpoint would not give `value` back as it is, which would change a resumed run in silence. */
export function requirePlainData(value: unknown, path: string): void {
  if (value === null || ["number", "string", "boolean"].includes(typeof value)) return;
  if (value instanceof Int32Array || value instanceof Float64Array) return;
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) requirePlainData(item, `${path}[${index}]`);
  } else if (typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype) {
    for (const [key, item] of Object.entries(value)) {
      if (item !== undefined) requirePlainData(item, `${path}.${key}`);
    }
  } else {
    throw new Error(
      `${path} (${Object(value) === value ? Object(value).constructor?.name : typeof value}) cannot be stored; use numbers, text, booleans, null, arrays, plain objects, Int32Array and Float64Array`,
    );
  }
}

export function pack(problem: ProblemDefinition, members: readonly Individual[]): PackedPopulation {
  const genes = allocateGenes(problem.space, members.length);
  const width = fitnessLength(problem.objectives);
  const fitness = new Float64Array(members.length * width);
  members.forEach((member, rank) => {
    genes.set(member.genome, rank * problem.space.length);
    fitness.set(member.fitness, rank * width);
  });
  return { genes, fitness };
}

export function fitnessAt(problem: ProblemDefinition, population: PackedPopulation, rank: number): Fitness {
  const width = fitnessLength(problem.objectives);
  const fitness: Fitness = [];
  for (let i = 0; i < width; i++) fitness.push(population.fitness[rank * width + i]);
  return fitness;
}

/** The members share no memory with `population`. */
export function unpack(problem: ProblemDefinition, population: PackedPopulation): Individual[] {
  const { length } = problem.space;
  const size = population.fitness.length / fitnessLength(problem.objectives);
  if (size === 0 || population.genes.length !== size * length)
    throw new Error("an island's state does not fit its search");
  const genes = population.genes.slice();
  return range(size).map((rank) => ({
    genome: genes.subarray(rank * length, (rank + 1) * length),
    fitness: fitnessAt(problem, population, rank),
  }));
}
