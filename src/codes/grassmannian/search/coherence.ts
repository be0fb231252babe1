import { dot } from "../../../math/arrays.js";
import { conjugate, times } from "../../../math/complex.js";
import { MEETS_WITHIN, strongestBound } from "../bounds.js";
import { forEachPair, innerProduct, type Lines, lineAt, normalise, sizeOf } from "../lines.js";
import type { GrassmannianSpec } from "../spec.js";
import type { Aim } from "./aim.js";
import { largestSquare } from "./kernel.js";
import { packLines } from "./local-search.js";
import { polish } from "./polish.js";

/** The gap in coherence at which a polish ends, and below which its ten decimals are sure. */
const POLISHED = { goal: 1e-12, enough: 2e-11 };

const coherence = (lines: Lines): number => Math.sqrt(largestSquare(lines));

/** Only the closest pair has a slope. */
function gradient(lines: Lines, slope: Float64Array): number {
  const { dimension } = lines;
  const units = normalise({ dimension, parts: lines.parts.slice() });
  let closest = { square: 0, pair: [0, 1] };
  forEachPair(units, (square, i, j) => {
    if (square > closest.square) closest = { square, pair: [i, j] };
  });
  const value = Math.sqrt(closest.square);
  slope.fill(0);
  for (const [own, other] of value > 0 ? [closest.pair, closest.pair.toReversed()] : []) {
    const [x, y] = [lineAt(units, own), lineAt(units, other)];
    const product = conjugate(innerProduct(x, y));
    const length = dot(x, lineAt(lines, own));
    for (let k = 0; k < x.length; k += 2)
      for (const [part, toward] of times(product, [y[k], y[k + 1]]).entries())
        slope[own * x.length + k + part] = (toward / value - value * x[k + part]) / length;
  }
  return value;
}

function finish(lines: Lines, budget: number): string[] {
  const bound = strongestBound(lines.dimension, sizeOf(lines));
  // The gap is one of squares.
  const slope = 2 * coherence(lines);
  const gap = bound.value > 0 ? polish(lines, slope * POLISHED.goal, Math.floor(budget / 2)).gap / slope : 0;
  const value = coherence(lines);
  if (value <= bound.value + MEETS_WITHIN)
    return [`Its coherence, ${value.toFixed(10)}, meets the ${bound.name} bound, so no lines can do better.`];
  return [
    gap < POLISHED.enough
      ? `Its coherence was polished to ten decimals: ${value.toFixed(10)}.`
      : `The polish used up its work at a coherence of ${value.toFixed(10)}, which may still fall by about ${gap.toExponential(0)}.`,
  ];
}

export function coherenceAim({ dimension, size }: GrassmannianSpec): Aim {
  return {
    of: coherence,
    gradient,
    improve: packLines,
    finish,
    bound: strongestBound(dimension, size).value,
  };
}
