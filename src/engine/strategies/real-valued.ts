// What CMA-ES and differential evolution share.
import { InputError } from "../../common/errors.js";
import type { Genome, ProblemDefinition } from "../definition.js";
import { gainsOn } from "../fitness.js";
import type { Island, StrategySettings } from "./strategy.js";

export interface RealRange {
  readonly length: number;
  readonly min: number;
  readonly max: number;
}

const LEAST_POPULATION = 4;
/** Genes that agree to this share of their range leave nothing to search. */
export const LEAST_WIDTH = 1e-13;
/** Updates without a gain after which a population of equal scores counts as settled. */
const LEVEL_UPDATES = 10;

export function requireOneObjective(name: string, { objectives }: ProblemDefinition): void {
  if (objectives.length > 1) {
    throw new InputError(
      `${name} follows one objective, and this search has ${objectives.length}; keep one, or leave the engine at its default, which finds a Pareto front`,
    );
  }
}

/** The problem's range of genes. It throws where the strategy of this name does not suit. */
export function realRangeFor(
  name: string,
  problem: ProblemDefinition,
  { population }: StrategySettings,
): RealRange {
  const { space } = problem;
  if (space.type !== "real") {
    const genes = space.type === "integer" ? "whole numbers" : "a permutation";
    throw new InputError(
      `${name} needs genes that are real numbers, and this problem's are ${genes}; use genetic`,
    );
  }
  if (!(space.min < space.max && Number.isFinite(space.max - space.min)))
    throw new InputError(`${name} needs a finite range of genes, not ${space.min} to ${space.max}`);
  requireOneObjective(name, problem);
  if (population < LEAST_POPULATION)
    throw new InputError(`must be at least ${LEAST_POPULATION} for ${name}`, ["population"]);
  return space;
}

/** Whether the island has stopped gaining: for `restartAfter` updates, or for a few where all members score alike. */
export function hasStalled(
  { members, stagnation }: Island<Genome>,
  { restartAfter }: StrategySettings,
  generationsPerUpdate = 1,
): boolean {
  const idle = stagnation / generationsPerUpdate;
  if (restartAfter > 0 && idle >= restartAfter) return true;
  return idle >= LEVEL_UPDATES && !gainsOn(members[0].fitness, members[members.length - 1].fitness);
}
