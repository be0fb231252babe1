import { range } from "../../../math/arrays.js";
import type { Fitness } from "../../fitness.js";

/** What CMA-ES has gathered for its next update. Each array holds the samples end to end. */
export interface Samples {
  count: number;
  readonly steps: Float64Array;
  /** |z|², for the normal z that each step was made from. */
  readonly squares: Float64Array;
  /** The sum over the genes of (excess beyond a turn of the fold / standard deviation)². */
  readonly excesses: Float64Array;
  /** The violation, the objective and the guide. */
  readonly scores: Float64Array;
}

const SCORE_LENGTH = 3;
/** It makes an excess cost about what the same step costs in a round bowl. */
const EXCESS_PRICE = 2;

export function emptySamples(genes: number, room: number): Samples {
  return {
    count: 0,
    steps: new Float64Array(room * genes),
    squares: new Float64Array(room),
    excesses: new Float64Array(room),
    scores: new Float64Array(room * SCORE_LENGTH),
  };
}

export function addScore(samples: Samples, fitness: Fitness): void {
  for (let i = 0; i < SCORE_LENGTH; i++) samples.scores[SCORE_LENGTH * samples.count + i] = fitness[i];
  samples.count++;
}

export function scoreOf({ scores }: Samples, sample: number): Fitness {
  const at = SCORE_LENGTH * sample;
  return [scores[at], scores[at + 1], scores[at + 2]];
}

/** The gap between the quartiles of the objective. */
function spreadOfScores({ scores, count }: Samples): number {
  const values = new Float64Array(count);
  let finite = 0;
  for (let at = 1; at < scores.length; at += SCORE_LENGTH)
    if (Number.isFinite(scores[at])) values[finite++] = scores[at];
  const sorted = values.subarray(0, finite).sort();
  return sorted[(3 * finite) >> 2] - sorted[finite >> 2] || 0;
}

/**
 * The samples' numbers, best first. Those beyond a turn of the fold pay for it, in units of the scores' spread. Without
 * that, a good region and its mirror image would blur into one, and draw a wide distribution to the bound between them.
 */
export function rankSamples(samples: Samples, genes: number): number[] {
  const { scores, excesses, count } = samples;
  const price = excesses.some(Boolean) ? (EXCESS_PRICE * spreadOfScores(samples)) / Math.sqrt(genes) : 0;
  return range(count).sort((first, second) => {
    const a = SCORE_LENGTH * first;
    const b = SCORE_LENGTH * second;
    // Two equal infinities give NaN, which passes on to the next test as 0 does.
    const gap =
      scores[a] - scores[b] ||
      scores[a + 1] - scores[b + 1] + price * (excesses[first] - excesses[second]) ||
      scores[a + 2] - scores[b + 2];
    return gap < 0 ? -1 : gap > 0 ? 1 : 0;
  });
}
