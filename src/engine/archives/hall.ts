import type { Genome, ProblemDefinition } from "../definition.js";
import { compareFitness, dominates, type Fitness, isScored } from "../fitness.js";
import { keyOf, sameGenes } from "../genome.js";
import { byCrowding, sameObjectives } from "./pareto.js";

export interface Candidate {
  readonly genome: Genome;
  readonly fitness: Fitness;
  readonly key: string;
  readonly island: number;
  readonly generation: number;
}

function byFitnessThenAge(first: Candidate, second: Candidate): number {
  return (
    compareFitness(first.fitness, second.fitness) ||
    first.generation - second.generation ||
    first.island - second.island
  );
}

/** Whether `member` leaves no place on a front for a later design of this fitness. */
function covers(member: Fitness, fitness: Fitness): boolean {
  return (
    dominates(member, fitness) || (sameObjectives(member, fitness) && compareFitness(member, fitness) <= 0)
  );
}

/**
 * The hall of fame among `candidates`, best first and with no key twice. Of equals, the earliest stays.
 * With several objectives it is the Pareto front, one design a point, thinned by crowding to fit.
 */
export function selectHall(candidates: readonly Candidate[], capacity: number): Candidate[] {
  const hall: Candidate[] = [];
  const keys = new Set<string>();
  const isFront = candidates.length > 0 && candidates[0].fitness.length > 3;
  for (const candidate of candidates.toSorted(byFitnessThenAge)) {
    if (keys.has(candidate.key)) continue;
    if (isFront && hall.some((member) => covers(member.fitness, candidate.fitness))) continue;
    keys.add(candidate.key);
    hall.push(candidate);
  }
  return isFront ? byCrowding(hall).slice(0, capacity).sort(byFitnessThenAge) : hall.slice(0, capacity);
}

/** One island's best designs so far. They outlive its restarts. */
export class Hall {
  constructor(
    private readonly problem: ProblemDefinition,
    private readonly capacity: number,
    public members: readonly Candidate[],
  ) {}

  /** Returns whether the genome got in. Nearly all fail the first, cheap tests and never need a key. */
  offer(genome: Genome, fitness: Fitness, island: number, generation: number): boolean {
    if (!isScored(fitness) || !this.hasRoomFor(fitness)) return false;
    if (this.members.some((member) => sameGenes(member.genome, genome))) return false;
    const candidate = {
      genome: genome.slice(),
      fitness,
      key: keyOf(this.problem, genome),
      island,
      generation,
    };
    this.members = selectHall([...this.members, candidate], this.capacity);
    return this.members.includes(candidate);
  }

  private hasRoomFor(fitness: Fitness): boolean {
    const { members, capacity } = this;
    if (this.problem.objectives.length > 1) return !members.some((member) => covers(member.fitness, fitness));
    return members.length < capacity || compareFitness(fitness, members[capacity - 1].fitness) < 0;
  }
}
