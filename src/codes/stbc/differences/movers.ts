import { dot } from "../../../math/arrays.js";
import type { Matrix } from "../../../math/matrix.js";
import { differencesOf, type Unit } from "../../../sim/constellation.js";

/** A unit, as the ways in which it can add to a codeword difference. */
export interface Mover {
  /** For each of its one or two components, laid out as in `rank.ts`. */
  readonly matrices: readonly Float64Array[];
  readonly norms: readonly number[];
  /** The non-zero changes of its components. The second half holds the negatives of the first. */
  readonly changes: readonly (readonly number[])[];
}

export function moverOf(unit: Unit, matrices: readonly Matrix[]): Mover {
  const own = unit.components.map((component) => Float64Array.from(matrices[component].flat(2)));
  const half = differencesOf(unit).map(({ values }) => values);
  return {
    matrices: own,
    norms: own.map((matrix) => Math.sqrt(dot(matrix, matrix))),
    changes: [...half, ...half.map((values) => values.map((value) => -value))],
  };
}

/** Writes `from` plus the matrices times a change to `out`, and gives the energy of what it added. */
export function addChange(
  out: Float64Array,
  from: Float64Array,
  matrices: readonly Float64Array[],
  change: readonly number[],
): number {
  const [first, second] = [matrices[0], matrices[matrices.length - 1]];
  const [x, y] = [change[0], change.length > 1 ? change[1] : 0];
  let energy = 0;
  for (let at = 0; at < out.length; at++) {
    const added = x * first[at] + y * second[at];
    out[at] = from[at] + added;
    energy += added * added;
  }
  return energy;
}

/** The differences that these units make together, with zero, and with Δ and −Δ apart. */
export function countOf(movers: readonly Mover[]): number {
  return movers.reduce((count, { changes }) => count * (1 + changes.length), 1);
}
