import { connectedGroups, range, roundOffNoise, sum } from "../../math/arrays.js";
import { addScaled, adjoint, type Matrix, product, squaredNorm } from "../../math/matrix.js";
import { type Constellation, unitsOf } from "../constellation.js";

/** The worst-case work of a detector, which does not depend on how well it is programmed. */
export interface DecodingCost {
  /** The candidates that it must weigh for one information bit. Costs are compared by this. */
  readonly hypothesesPerBit: number;
  /** For linear codes: the number of real components in each group that is decided alone. */
  readonly groups?: readonly number[];
  /** For linear codes: the largest search has about M^exponent candidates, for a constellation of M points. */
  readonly exponent?: number;
}

/** As in the links, interference below this share of the signal is none. */
const NEGLIGIBLE = 1e-6;
/** Of the ways to split a group, so many are followed. Fewer could only overstate the cost. */
const MOST_SPLITS = 3;

/** Whether CᴴD + DᴴC is other than zero. Where it is zero, the two never disturb each other, whatever the channel. */
export function matricesInterfere(first: Matrix, second: Matrix): boolean {
  const cross = product(adjoint(first), second);
  const size = (squaredNorm(first) * squaredNorm(second)) / cross.length;
  return squaredNorm(addScaled(cross, adjoint(cross), 1)) > NEGLIGIBLE ** 2 * size;
}

interface Search {
  readonly hypotheses: number;
  /** The bits that its deepest nest of loops runs over. */
  readonly bits: number;
}

/** An axis of a QAM symbol, or a whole PSK symbol. */
interface Part {
  readonly bits: number;
  /** Whether rounding decides it once all else is known. */
  readonly isRounded: boolean;
}

/**
 * Fast decoding (Biglieri, Hong and Viterbo 2009): try every value of some parts, so that the others fall
 * into groups that are decided apart, each in the same way.
 */
function cheapestSearch(parts: readonly Part[], linked: readonly (readonly boolean[])[]): Search {
  const known = new Map<string, Search>();
  const groupsIn = (set: readonly number[]): number[][] =>
    connectedGroups(set.length, (a, b) => linked[set[a]][set[b]]).map((group) => group.map((i) => set[i]));
  const bitsIn = (set: readonly number[]): number => sum(set.map((part) => parts[part].bits));

  function apart(set: readonly number[], tried: number): Search {
    const searches = groupsIn(set).map(together);
    return {
      hypotheses: 2 ** tried * sum(searches.map(({ hypotheses }) => hypotheses)),
      bits: tried + Math.max(...searches.map(({ bits }) => bits)),
    };
  }

  /** The sets that cut some part off from a group of those that are not its neighbours. */
  function splitsOf(group: readonly number[]): number[][] {
    const splits = group.flatMap((part) =>
      groupsIn(group.filter((other) => other !== part && !linked[part][other])).map((far) =>
        group.filter((other) => !far.includes(other) && far.some((member) => linked[member][other])),
      ),
    );
    const depthOf = (split: number[]): number =>
      bitsIn(split) + Math.max(...groupsIn(group.filter((part) => !split.includes(part))).map(bitsIn));
    return [...new Map(splits.map((split) => [split.join(), split])).values()]
      .map((split) => ({ split, depth: depthOf(split) }))
      .sort((a, b) => a.depth - b.depth)
      .slice(0, group.length > 16 ? 1 : MOST_SPLITS)
      .map(({ split }) => split);
  }

  function together(group: readonly number[]): Search {
    const found = known.get(group.join());
    if (found) return found;
    const bits = bitsIn(group) - Math.max(...group.map((i) => (parts[i].isRounded ? parts[i].bits : 0)));
    const searches = splitsOf(group).map((split) =>
      apart(
        group.filter((part) => !split.includes(part)),
        bitsIn(split),
      ),
    );
    const [best] = [...searches, { hypotheses: 2 ** bits, bits }].sort(
      (a, b) => a.hypotheses - b.hypotheses || a.bits - b.bits,
    );
    known.set(group.join(), best);
    return best;
  }

  return apart(range(parts.length), 0);
}

/**
 * The cost of a linear code. Symbol s takes its points from `constellation`, not turned, and its two
 * components multiply the matrices 2s and 2s + 1. Any detector but ML decides each part alone.
 */
export function linearDecodingCost(
  matrices: readonly Matrix[],
  constellation: Constellation,
  isMl: boolean,
): DecodingCost {
  const units = unitsOf(range(matrices.length / 2).map(() => constellation));
  const interfere = (a: number, b: number): boolean => isMl && matricesInterfere(matrices[a], matrices[b]);
  // A PSK symbol is decided by its angle only where its two matrices keep the circle round.
  const isRound = (a: number, b: number): boolean =>
    !interfere(a, b) &&
    !(
      isMl &&
      matricesInterfere(addScaled(matrices[a], matrices[b], 1), addScaled(matrices[a], matrices[b], -1))
    );
  const parts = units.map(({ points, components: [a, b] }) => ({
    bits: Math.log2(points.length),
    isRounded: b === undefined || (!constellation.written && isRound(a, b)),
  }));
  const upper = units.map((first, i) =>
    units.map(
      (second, k) => i < k && first.components.some((a) => second.components.some((b) => interfere(a, b))),
    ),
  );
  const linked = upper.map((row, i) => row.map((entry, k) => entry || upper[k][i]));
  const { hypotheses, bits } = cheapestSearch(parts, linked);
  return {
    hypothesesPerBit: roundOffNoise(hypotheses / sum(parts.map((part) => part.bits))),
    groups: connectedGroups(units.length, (a, b) => linked[a][b]).map((group) =>
      sum(group.map((unit) => units[unit].components.length)),
    ),
    exponent: bits / constellation.bits,
  };
}
