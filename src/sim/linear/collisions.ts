import { dot } from "../../math/arrays.js";
import type { Matrix } from "../../math/matrix.js";
import { differencesOf, type Unit } from "../constellation.js";

/** A difference below this share of a matrix's size is none, as in the rank of a codeword difference. */
const TOLERANCE = 1e-5;
/** Some tenths of a second. */
const MOST_STEPS = 3e6;

/** An orthonormal basis by Gram–Schmidt, and for each unit the number of its vectors that those before it span. */
function basisOf(
  vectors: readonly (readonly number[][])[],
  floor: number,
): { basis: number[][]; before: number[] } {
  const basis: number[][] = [];
  const before = vectors.map((own) => {
    const count = basis.length;
    for (const vector of own) {
      const rest = basis.reduce((left, axis) => {
        const along = dot(left, axis);
        return left.map((entry, i) => entry - along * axis[i]);
      }, vector);
      const length = Math.hypot(...rest);
      if (length > floor) basis.push(rest.map((entry) => entry / length));
    }
    return count;
  });
  return { basis, before };
}

/**
 * Whether two messages of a linear code have one codeword, or `undefined` where the search was too long. It
 * chooses the units' differences from the last to the first, and leaves a branch as soon as their sum lies
 * outside the span of the matrices that are still to come. With independent matrices that is at once.
 */
export function findEqualCodewords(matrices: readonly Matrix[], units: readonly Unit[]): boolean | undefined {
  const vectors = units.map(({ components }) => components.map((component) => matrices[component].flat(2)));
  const floor = TOLERANCE * Math.max(...vectors.flat().map((vector) => Math.hypot(...vector)));
  const { basis, before } = basisOf(vectors, floor);
  if (basis.length === vectors.flat().length) return false;
  const steps = units.map((unit, u) => {
    const coordinates = basis.map((axis) => vectors[u].map((vector) => dot(vector, axis)));
    return differencesOf(unit).map(({ values }) => coordinates.map((along) => dot(along, values)));
  });
  const sums = [...units, units[0]].map(() => new Float64Array(basis.length));
  let left = MOST_STEPS;

  function cancels(u: number, total: Float64Array, differs: boolean): boolean {
    const spanned = before[u + 1] ?? basis.length;
    for (let i = spanned; i < (before[u + 2] ?? basis.length); i++)
      if (Math.abs(total[i]) > floor) return false;
    if (u < 0) return differs;
    if (cancels(u - 1, total, differs)) return true;
    for (const step of steps[u]) {
      // A difference and its negative are alike, so the first unit that differs needs one sign only.
      for (let sign = 1; sign >= (differs ? -1 : 1) && left-- > 0; sign -= 2) {
        for (let i = 0; i < spanned; i++) sums[u][i] = total[i] + sign * step[i];
        if (cancels(u - 1, sums[u], true)) return true;
      }
    }
    return false;
  }

  return cancels(units.length - 1, sums[units.length], false) || (left > 0 ? false : undefined);
}
