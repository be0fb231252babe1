import { minimise } from "../../math/minimise.js";
import type { Genome, ProblemDefinition } from "../definition.js";
import { compareFitness, type Fitness, oriented, toFitness } from "../fitness.js";
import type { Improvement } from "./hill-climb.js";

/** A descent ends sooner where it reaches the bottom. */
export const DEFAULT_DESCENT_STEPS = 1000;

/** Why L-BFGS does not suit the problem, if it does not. */
export function whyNoDescent({ space, objectives, gradient }: ProblemDefinition): string | undefined {
  if (space.type !== "real") return "l-bfgs needs genes that are real numbers";
  if (typeof gradient !== "function") return "l-bfgs needs a gradient, and this problem offers none";
  if (objectives.length > 1) return `l-bfgs follows one objective, and this search has ${objectives.length}`;
  return undefined;
}

/**
 * Moves `genome` downhill within the genes' range, never to a point that `isAllowed` refuses. Returns the gradients used.
 * Beyond a bound the landscape is taken as level, so a gene that crosses one rests there until the next round.
 */
function descend(
  problem: ProblemDefinition,
  { min, max }: { readonly min: number; readonly max: number },
  genome: Genome,
  budget: number,
  isAllowed?: (point: Genome) => boolean,
): number {
  // The minimiser's first step and its test of flatness suit genes and values near 1. A power of two scales exactly.
  const unit = Number.isFinite(max - min) && max > min ? 2 ** Math.round(Math.log2((max - min) / 2)) : 1;
  let weight = 0;
  const point = new Float64Array(genome.length);
  const place = (x: Float64Array, target: Genome): void => {
    for (let i = 0; i < x.length; i++) target[i] = Math.max(min, Math.min(max, x[i] * unit));
  };
  function loss(x: Float64Array, slope: Float64Array): number {
    place(x, point);
    if (point.some(Number.isNaN) || isAllowed?.(point) === false) return Number.NaN;
    const value = problem.gradient?.(point, slope) ?? Number.NaN;
    weight ||= oriented(1 / Math.max(1e-100, Math.min(1, Math.abs(value) || 1)), problem.objectives[0]);
    for (let i = 0; i < x.length; i++) {
      const rise = weight * unit * slope[i];
      const isHeld = point[i] !== x[i] * unit || point[i] === (rise > 0 ? min : max);
      slope[i] = isHeld ? 0 : rise;
    }
    return weight * value;
  }
  let used = 0;
  for (let hasCrossed = true; hasCrossed && used < budget; ) {
    const x = Float64Array.from(genome, (gene) => gene / unit);
    used += minimise(loss, x, budget - used);
    place(x, genome);
    hasCrossed = x.some((value) => value * unit < min || value * unit > max);
  }
  return used;
}

/**
 * L-BFGS on the problem's gradient. The result is repaired, and kept unless it scores worse. The gradient knows
 * nothing of constraints, so where a descent breaks them further, a second one treats them as walls.
 */
export function lBfgs(problem: ProblemDefinition): Improvement | undefined {
  const { space } = problem;
  if (space.type !== "real" || whyNoDescent(problem)) return undefined;
  const fitnessOf = (genome: Genome): Fitness => toFitness(problem.score(genome), problem.objectives);
  return (genome, random, steps) => {
    const before = fitnessOf(genome);
    let used = 1;
    for (const hasWalls of [false, true]) {
      const trial = genome.slice();
      const isAllowed = hasWalls ? (point: Genome): boolean => fitnessOf(point)[0] <= before[0] : undefined;
      used += 1 + descend(problem, space, trial, steps, isAllowed);
      problem.repair?.(trial, random);
      const after = fitnessOf(trial);
      if (compareFitness(after, before) <= 0) genome.set(trial);
      if (after[0] <= before[0]) break;
    }
    return used;
  };
}
