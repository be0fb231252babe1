import { roundOffNoise } from "../../math/arrays.js";
import type { Metrics } from "../contract/family.js";
import { boundsOf, MEETS_WITHIN, strongestBound } from "./bounds.js";
import { type GrassmannianDesign, linesOf } from "./design.js";
import { coherenceOf, forEachPair, sizeOf } from "./lines.js";

/** Wide enough for vectors that were stored with ten decimals. */
export const CLOSEST_WITHIN = 1e-8;

export function grassmannianMetrics(design: GrassmannianDesign): Metrics {
  const lines = linesOf(design);
  const [dimension, size] = [lines.dimension, sizeOf(lines)];
  const coherence = coherenceOf(lines);
  let closestPairs = 0;
  forEachPair(lines, (square) => {
    if (Math.sqrt(square) > coherence - CLOSEST_WITHIN) closestPairs++;
  });
  const lowerBound = strongestBound(dimension, size).value;
  return {
    coherence: roundOffNoise(coherence),
    chordalDistance: roundOffNoise(Math.sqrt(1 - coherence ** 2)),
    closestPairs,
    dimension,
    size,
    ...Object.fromEntries(boundsOf(dimension, size).map(({ key, value }) => [key, roundOffNoise(value)])),
    lowerBound: roundOffNoise(lowerBound),
    meetsBound: coherence <= lowerBound + MEETS_WITHIN,
  };
}
