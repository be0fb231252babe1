import { range } from "../../math/arrays.js";
import { popcount } from "../../math/bits.js";
import type { Mode } from "./channel.js";
import { type Points, shapeOf, withPower } from "./design.js";

/** Nodes of the midpoint rule, and the factors of all pairs together, which take some seconds. */
const NODES = { most: 64, least: 4 };
const MOST_FACTORS = 2e8;

/**
 * The union bound on the bit error rate with ML detection, or where `bits` is 0, on that of whole points. Each pair's
 * term is exact: Craig's integral (1991), averaged over a fade of its own for each channel use. `snr` is a ratio.
 */
export function unionBound(
  given: Points,
  bits: number,
  snr: number,
  modes: readonly Mode[],
): number | undefined {
  const { size, dimension } = shapeOf(given);
  const points = withPower(given, snr);
  // Without fading, it does not matter how a distance is spread over the uses.
  const width = modes.every(({ scatter }) => scatter === 0) ? dimension : 2;
  const squares = new Float64Array(Math.ceil(dimension / width));
  const nodes = Math.min(
    NODES.most,
    Math.floor(MOST_FACTORS / ((size ** 2 / 2) * squares.length * modes.length)),
  );
  if (nodes < NODES.least) return undefined;
  const rates = range(nodes).map((node) => 1 / (8 * Math.sin(((node + 0.5) * Math.PI) / (2 * nodes)) ** 2));

  function pairError(): number {
    let total = 0;
    for (const rate of rates) {
      let exponent = 0;
      for (const { count, scatter, direct } of modes) {
        for (const square of squares) {
          const s = rate * square;
          exponent -=
            scatter > 0 ? count * Math.log1p(s * scatter) + (s * direct) / (1 + s * scatter) : s * direct;
        }
      }
      if (exponent > -700) total += Math.exp(exponent);
    }
    return total / (2 * nodes);
  }

  let bound = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      squares.fill(0);
      for (let axis = 0; axis < dimension; axis++)
        squares[Math.floor(axis / width)] += (points[i][axis] - points[j][axis]) ** 2;
      bound += 2 * (bits > 0 ? popcount(i ^ j) / bits : 1) * pairError();
    }
  }
  return bound / size;
}
