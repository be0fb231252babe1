import { type Assessment, anneal } from "../../../engine/local-search/anneal.js";
import { range } from "../../../math/arrays.js";
import { lowestBit } from "../../../math/gf2.js";
import { symmetricEigenvalues, symmetricEigenvectors } from "../../../math/hermitian.js";
import { tabulate } from "../../../math/matrix.js";
import type { Random } from "../../../math/random.js";

// Krüskemper's method. Where a symmetric integer matrix has an irreducible characteristic polynomial of discriminant D,
// its unit eigenvectors turn Zⁿ into a lattice with a product distance of at least 1/√D. Such rotations lie in wells far
// too narrow for a descent to find in many dimensions, but D is a landscape that annealing can walk.

/** In units of ln √D. */
const TEMPERATURES = [0.6, 0.3] as const;
/** Above the energy of any matrix that gives a rotation. */
const REDUCIBLE = 1e6;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-7;

/** Whether some of the roots are those of a factor with integer coefficients, as far as their first power sums tell. */
function hasFactor(roots: readonly number[]): boolean {
  let [sum, squares] = [0, 0];
  for (let index = 1; index < 1 << (roots.length - 1); index++) {
    const k = lowestBit(index);
    const sign = (index >> (k + 1)) & 1 ? -1 : 1;
    sum += sign * roots[k];
    squares += sign * roots[k] ** 2;
    if (isWhole(sum) && isWhole(squares)) return true;
  }
  return false;
}

/** ln √D of a symmetric integer matrix, or `undefined` where its polynomial has a factor. */
export function logRootDiscriminant(matrix: number[][]): number | undefined {
  const roots = symmetricEigenvalues(matrix);
  if (hasFactor(roots)) return undefined;
  let product = 1;
  for (let i = 0; i < roots.length; i++) for (let j = 0; j < i; j++) product *= roots[i] - roots[j];
  return Math.log(Math.abs(product));
}

/** A matrix from the lower triangle of `entries`. */
function matrixOf(entries: Int32Array): number[][] {
  const size = Math.sqrt(entries.length);
  return tabulate(size, size, (row, column) => entries[Math.max(row, column) * size + Math.min(row, column)]);
}

function assess(entries: Int32Array): Assessment {
  const energy = logRootDiscriminant(matrixOf(entries)) ?? REDUCIBLE;
  return { energy, rank: [energy] };
}

/** A tree with some loops, since a small D needs few entries, and an irreducible polynomial a connected graph. */
function randomTree(size: number, random: Random): Int32Array {
  const entries = new Int32Array(size * size);
  for (let row = 0; row < size; row++) {
    entries[row * size + row] = random.below(3) - 1;
    if (row > 0) entries[row * size + random.below(row)] = 1;
  }
  return entries;
}

/** Anneals `size` random matrices of −1, 0 and 1 for `steps` steps each, and gives the rotation of the one of least D. */
export function searchLattice(size: number, random: Random, steps: number): number[][] {
  const move = (trial: Int32Array): void => {
    const row = random.below(size);
    for (let changes = 1 + random.below(2); changes > 0; changes--) {
      const column = random.below(size);
      const at = Math.max(row, column) * size + Math.min(row, column);
      trial[at] = ((trial[at] + 2 + random.below(2)) % 3) - 1;
    }
  };
  const tries = range(size).map(() => {
    const entries = randomTree(size, random);
    anneal(entries, { move, assess, temperatures: TEMPERATURES }, random, steps);
    return { entries, energy: assess(entries).energy };
  });
  return symmetricEigenvectors(matrixOf(tries.sort((a, b) => a.energy - b.energy)[0].entries));
}
