/** A coherence that no `size` lines in `dimension` complex dimensions can go below. */
export interface Bound {
  /** In the metrics. */
  readonly key: string;
  /** As it reads in "the … bound". */
  readonly name: string;
  readonly value: number;
}

/** A coherence this near a bound meets it, to the ten decimals that winners are polished to. */
export const MEETS_WITHIN = 1e-10;

/** Those that hold for n lines in d dimensions. */
export function boundsOf(d: number, n: number): Bound[] {
  const spare = n - d;
  const bound = (holds: boolean, key: string, name: string, value: number): Bound[] =>
    holds ? [{ key, name, value }] : [];
  const capValue = 1 - 2 * n ** (-1 / (d - 1));
  return [
    ...bound(true, "welchBound", "Welch", Math.sqrt(Math.max(0, spare) / (d * (n - 1)))),
    ...bound(n > d * d, "orthoplexBound", "orthoplex", Math.sqrt(1 / d)),
    ...bound(
      n > d * d,
      "levenshteinBound",
      "Levenshtein",
      Math.sqrt((2 * n - d * d - d) / ((d + 1) * spare)),
    ),
    ...bound(
      spare > 1,
      "bukhCoxBound",
      "Bukh–Cox",
      spare ** 2 / (n * (1 + (spare - 1) * Math.sqrt(spare + 1)) - spare ** 2),
    ),
    // Caps of half the least angle around the lines do not overlap, so their areas sum to no more than the whole.
    ...bound(capValue > 0, "capBound", "cap", capValue),
  ];
}

/** Of equals, the first. */
export function strongestBound(dimension: number, size: number): Bound {
  return boundsOf(dimension, size).reduce((best, bound) => (bound.value > best.value + 1e-14 ? bound : best));
}
