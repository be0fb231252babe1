import type { Random } from "../../math/random.js";

/**
 * For independent trials of one probability, returns a function that gives the next position after
 * `previous` to succeed. The gaps are geometric, so a rare event costs one draw and not one a position.
 */
export function trials(probability: number): (previous: number, random: Random) => number {
  if (probability <= 0) return () => NEVER;
  const scale = 1 / Math.log1p(-probability);
  return (previous, random) => Math.min(NEVER, previous + 1 + Math.log(1 - random.uniform()) * scale) | 0;
}

/** Beyond the end of any genome. */
const NEVER = 2 ** 30;
