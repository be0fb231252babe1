import type { Random } from "../../math/random.js";
import { ranked } from "../archives/pareto.js";
import type { Genome, ProblemDefinition } from "../definition.js";
import type { Individual } from "../fitness.js";

export interface SurvivalContext<G extends Genome = Genome> {
  /** Its `distance` and `key` tell designs apart. */
  readonly problem: ProblemDefinition<G>;
  /** The ranks of the members that bred. */
  readonly parents: readonly [number, number];
  readonly random: Random;
}

/** Chooses the next population, of the same size, from the members (best first) and their offspring. */
export type Survival<G extends Genome = Genome> = (
  members: readonly Individual<G>[],
  offspring: readonly Individual<G>[],
  context: SurvivalContext<G>,
) => readonly Individual<G>[];

/** The offspring join, and those that then rank last leave. With several objectives it is steady-state NSGA-II. */
export const rankSurvival: Survival = (members, offspring) =>
  ranked([...offspring, ...members]).slice(0, members.length);
