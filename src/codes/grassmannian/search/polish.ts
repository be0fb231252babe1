import type { Lines } from "../lines.js";
import { largestSquare } from "./kernel.js";
import { Press } from "./press.js";

export interface Polished {
  readonly evaluations: number;
  /** How far the square of the coherence may still fall in this basin. */
  readonly gap: number;
}

const FIRST_SOFTNESS = 3e-4;
const LEAST_SOFTNESS = 1e-7;
const STAGE_EVALUATIONS = 2000;
/** A stage that leaves more than this share of the gap was too soft. */
const SLOW = 0.5;

/**
 * Evens out the closest pairs in double precision, in place, until the gap is below `goal` or `budget` evaluations
 * are used. It gives up once the square of the coherence cannot pass `toBeat`. The lines never get worse.
 */
export function polish(lines: Lines, goal: number, budget: number, toBeat = 1): Polished {
  let best = largestSquare(lines);
  const press = new Press(lines, "double", FIRST_SOFTNESS, best);
  let [gap, isSlow] = [Infinity, false];
  while (gap > goal && press.evaluations < budget) {
    const tolerance = Math.min(0.01, (0.03 * gap) / (press.softness * press.scale.unit));
    const hardening = isSlow && press.softness > LEAST_SOFTNESS ? 2 : 1;
    press.stage(tolerance, Math.min(STAGE_EVALUATIONS, budget - press.evaluations), hardening, true);
    isSlow = hardening === 1 && press.gap > SLOW * gap;
    gap = press.gap;
    if (press.largest < best) {
      best = press.largest;
      lines.parts.set(press.lines().parts);
    }
    if (press.estimate - gap / 10 > toBeat) break;
  }
  return { evaluations: press.evaluations, gap: Math.max(gap, best - press.estimate) };
}
