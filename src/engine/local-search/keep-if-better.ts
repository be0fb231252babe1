import type { Genome, ProblemDefinition } from "../definition.js";
import { hillClimb, type Improvement, keepImprovements } from "./hill-climb.js";

/**
 * Makes a local search safe that aims at a stand-in for the score: it works on a copy, which is kept unless the true
 * score is worse. Up to `climbSteps` steps of hill climbing on the true score follow.
 */
export function keepIfBetter<G extends Genome>(
  problem: ProblemDefinition<G>,
  propose: Improvement<G>,
  climbSteps = 0,
): Improvement<G> {
  const climb = hillClimb(problem);
  return (genome, random, steps) => {
    let taken = 0;
    keepImprovements(problem, genome, 1, (trial) => {
      taken = propose(trial as G, random, steps);
    });
    return climbSteps > 0 ? taken + climb(genome, random, Math.min(steps, climbSteps)) : taken;
  };
}
