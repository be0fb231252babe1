import { connectedGroups, dot, range } from "../../../../math/arrays.js";
import { fromDecibels } from "../../../../math/statistics.js";
import { type Pair, PairProducts } from "./pair-products.js";
import { type CodeShape, type Grouping, matricesOf } from "./shape.js";

/** Something that a code must meet. Both functions take entries of the right energy. */
export interface Constraint {
  /** Multiplications in one `penalty`. */
  readonly work: number;
  /** A smooth measure of the fault, which is 0 where it is met. Adds `weight` times its gradient to `gradient`. */
  penalty(entries: Float64Array, gradient: Float64Array, weight: number): number;
  /** 0 where it is met. */
  violation(entries: Float64Array): number;
}

/** The detector splits groups whose interference is under 1e-6 of the signal. This is its square, with a wide margin. */
const NO_INTERFERENCE = 1e-16;

function pairsAcross(shape: CodeShape, grouping: Grouping): Pair[] {
  const groups = grouping.map((units) => matricesOf(shape, units));
  return groups.flatMap((own, g) =>
    own.flatMap((k) =>
      groups
        .slice(0, g)
        .flat()
        .map((l): Pair => [k, l]),
    ),
  );
}

/** 1/‖MᴴM‖² for a matrix with the mean energy and equal singular values. */
function interferenceScale({ components, slots, antennas }: CodeShape): number {
  return Math.min(slots, antennas) * (components.length / slots) ** 2;
}

/** Components of different groups do not interfere. */
export function separateGroups(shape: CodeShape, grouping: Grouping): Constraint {
  const products = new PairProducts(shape, pairsAcross(shape, grouping));
  const scale = interferenceScale(shape) / shape.components.length;
  return {
    work: products.work,
    penalty(entries, gradient, weight) {
      const squares = products.multiply(entries);
      products.pull(gradient, 2 * scale * weight);
      return scale * squares;
    },
    violation(entries) {
      const leak = scale * products.multiply(entries);
      return leak > NO_INTERFERENCE ? leak : 0;
    },
  };
}

/** Returns a function that gives the groups of a code, where interference under `tolerance` of the signal is none. */
export function groupFinder(shape: CodeShape): (entries: Float64Array, tolerance?: number) => Grouping {
  const pairs = pairsAcross(
    shape,
    range(shape.units).map((unit) => [unit]),
  );
  const products = new PairProducts(shape, pairs);
  const length = 2 * shape.antennas ** 2;
  return (entries, tolerance = 1e-7) => {
    products.multiply(entries);
    const linked = range(shape.units).map(() => new Set<number>());
    for (const [i, pair] of pairs.entries()) {
      const product = products.products.subarray(i * length, (i + 1) * length);
      const [a, b] = pair.map((matrix) => Math.floor(matrix / shape.unitWidth));
      if (interferenceScale(shape) * dot(product, product) <= tolerance ** 2) continue;
      linked[a].add(b);
      linked[b].add(a);
    }
    return connectedGroups(shape.units, (a, b) => linked[a].has(b));
  };
}

/** Directions in half a turn, for the penalty and for the check. */
const DIRECTIONS = { penalty: 32, check: 512 } as const;
/** The penalty aims this far under the cap, since it misses peaks between its directions and never quite gets to 0. */
const PEAK_MARGIN = 0.004;

/**
 * No antenna ever sends more than `maxPaprDb` above the mean power of an antenna. Units are independent, so the
 * farthest that an entry of the codeword reaches in one direction is the sum of how far each unit takes it.
 */
export function peakPowerCap(shape: CodeShape, maxPaprDb: number): Constraint {
  const { antennas, matrixLength, units, unitWidth, points } = shape;
  const cap = fromDecibels(maxPaprDb) / antennas;
  const largest = Math.max(...points.map(([x]) => x));
  const corners = Float64Array.from(unitWidth === 1 ? [largest, 0, -largest, 0] : points.flat());
  // Where every point has its opposite, half a turn of directions meets every peak.
  const hasOpposite = ([x, y = 0]: readonly number[]): boolean =>
    points.some(([u, v = 0]) => Math.abs(x + u) + Math.abs(y + v) < 1e-9);
  const halfTurns = points.every(hasOpposite) ? 1 : 2;
  /** The values of the components that reach farthest, after `reach`. */
  const chosen = new Float64Array(units * unitWidth + 1);

  function reach(entries: Float64Array, at: number, cos: number, sin: number): number {
    let total = 0;
    for (let k = 0; k < units * unitWidth; k += unitWidth, at += unitWidth * matrixLength) {
      const first = cos * entries[at] + sin * entries[at + 1];
      const second =
        unitWidth === 1 ? 0 : cos * entries[at + matrixLength] + sin * entries[at + matrixLength + 1];
      let farthest = -Infinity;
      for (let corner = 0; corner < corners.length; corner += 2) {
        const own = first * corners[corner] + second * corners[corner + 1];
        if (own <= farthest) continue;
        farthest = own;
        chosen[k] = corners[corner];
        chosen[k + 1] = corners[corner + 1];
      }
      total += farthest;
    }
    return total;
  }

  function forEachDirection(count: number, visit: (at: number, cos: number, sin: number) => void): void {
    for (let step = 0; step < halfTurns * count; step++) {
      const [cos, sin] = [Math.cos((Math.PI * step) / count), Math.sin((Math.PI * step) / count)];
      for (let at = 0; at < matrixLength; at += 2) visit(at, cos, sin);
    }
  }

  return {
    work: 20 * DIRECTIONS.penalty * matrixLength * units * corners.length,
    penalty(entries, gradient, weight) {
      const aim = Math.sqrt(cap * (1 - PEAK_MARGIN));
      const scale = 20 / (DIRECTIONS.penalty * matrixLength);
      let total = 0;
      forEachDirection(DIRECTIONS.penalty, (at, cos, sin) => {
        const excess = reach(entries, at, cos, sin) / aim - 1;
        if (excess <= 0) return;
        total += scale * excess * excess;
        for (let k = 0; k < units * unitWidth; k++) {
          const slope = (2 * weight * scale * excess * chosen[k]) / aim;
          gradient[k * matrixLength + at] += slope * cos;
          gradient[k * matrixLength + at + 1] += slope * sin;
        }
      });
      return total;
    },
    violation(entries) {
      let peak = 0;
      forEachDirection(DIRECTIONS.check, (at, cos, sin) => {
        peak = Math.max(peak, reach(entries, at, cos, sin));
      });
      // The true peak may lie half a step from the nearest direction.
      return Math.max(0, (peak / Math.cos(Math.PI / 2 / DIRECTIONS.check)) ** 2 / cap - 1);
    },
  };
}
