import { range } from "../../../math/arrays.js";
import { popcount } from "../../../math/bits.js";
import { linearAlgebra } from "../../../math/hermitian.js";
import { tabulate } from "../../../math/matrix.js";
import type { Random } from "../../../math/random.js";
import { LATTICE_DIMENSIONS, type LatticeName } from "../spec.js";

/** Rows that generate a lattice of least distance 1. They are lower triangular. */
export type Basis = readonly (readonly number[])[];

const HEXAGONAL: Basis = [
  [1, 0],
  [0.5, Math.sqrt(0.75)],
];

/** Dₙ: the whole vectors with an even sum, over √2. */
function checkerboard(n: number): Basis {
  return tabulate(n, n, (row, column) => (Number(column === 0) + Number(column === row)) * Math.SQRT1_2);
}

/** D₈, and D₈ moved by ½ in every coordinate. */
const GOSSET: Basis = [...checkerboard(8).slice(0, 7), range(8).map(() => Math.SQRT1_2 / 2)];

const NAMED: Record<LatticeName, Basis> = { Z: [[1]], A2: HEXAGONAL, D4: checkerboard(4), E8: GOSSET };

function product(blocks: readonly Basis[]): Basis {
  const rows = blocks.flatMap((block, place) => {
    const before = blocks.slice(0, place).flat().length;
    return block.map((row) => [...new Array<number>(before).fill(0), ...row]);
  });
  return tabulate(rows.length, rows.length, (row, column) => rows[row][column] ?? 0);
}

export function namedLattice(name: LatticeName, dimension: number): Basis {
  return product(range(dimension / LATTICE_DIMENSIONS[name]).map(() => NAMED[name]));
}

/** Eₙ, from the Dynkin diagram whose last node hangs on the third of a chain. */
function exceptional(n: number): Basis {
  const isJoined = (low: number, high: number): boolean => low === (high === n - 1 ? 2 : high - 1);
  const gram = tabulate(n, n, (i, j) => (i === j ? 1 : isJoined(Math.min(i, j), Math.max(i, j)) ? -0.5 : 0));
  return new (linearAlgebra().CholeskyDecomposition)(gram).lowerTriangularMatrix.to2DArray();
}

/** The part of the Barnes–Wall lattice of 16 dimensions that lies in the first n. Its rows are those of Reed–Muller codes. */
function barnesWall(n: number): Basis {
  return tabulate(n, n, (row, column) =>
    (row & column) === column ? [4, 2, 2, 1, 1][popcount(row)] / Math.sqrt(8) : 0,
  );
}

export function denseLattice(dimension: number): Basis {
  if (dimension === 2) return HEXAGONAL;
  return (dimension < 6 ? checkerboard : dimension < 8 ? exceptional : barnesWall)(dimension);
}

/** The weights of the rows in a vector. They are whole for a lattice point. */
export function weightsOf(basis: Basis, vector: ArrayLike<number>): number[] {
  const weights = Array.from(vector);
  for (let row = basis.length - 1; row >= 0; row--) {
    weights[row] /= basis[row][row];
    for (let column = 0; column < row; column++) weights[column] -= weights[row] * basis[row][column];
  }
  return weights;
}

/** A random shift of a lattice. Half are fractions of lattice points, as the centres of its symmetries are. */
export function randomOffset(basis: Basis, random: Random): number[] {
  const parts = random.below(2) ? 1 + random.below(4) : 2 ** 20;
  // A trace of noise decides among the points of a shell.
  const weights = basis.map(() => random.below(parts) / parts + 1e-3 * random.normal());
  return basis.map((_, column) =>
    weights.reduce((total, weight, row) => total + weight * basis[row][column], 0),
  );
}

/** Calls `visit` with each point of the shifted lattice whose squared norm is below `limit` (Fincke and Pohst 1985). */
function walkBall(
  basis: Basis,
  offset: ArrayLike<number>,
  limit: number,
  visit: (point: Float64Array, square: number) => void,
): void {
  const n = basis.length;
  const point = new Float64Array(n);
  // Row r holds the offset and the multiples of the basis's rows above r.
  const partial = new Float64Array(n * n);
  partial.set(offset, (n - 1) * n);
  function choose(row: number, square: number): void {
    const own = basis[row];
    const start = partial[row * n + row];
    const room = Math.sqrt(limit - square);
    for (let k = Math.ceil((-room - start) / own[row]); start + k * own[row] < room; k++) {
      point[row] = start + k * own[row];
      for (let i = 0; i < row; i++) partial[(row - 1) * n + i] = partial[row * n + i] + k * own[i];
      if (row > 0) choose(row - 1, square + point[row] ** 2);
      else visit(point, square + point[0] ** 2);
    }
  }
  choose(n - 1, 0);
}

function ballVolume(dimension: number): number {
  return dimension < 2 ? 1 + dimension : ((2 * Math.PI) / dimension) * ballVolume(dimension - 2);
}

/** The `size` points of the shifted lattice that are nearest to the origin, end to end. */
export function cutLattice(basis: Basis, offset: ArrayLike<number>, size: number): Float64Array {
  const n = basis.length;
  const cell = basis.reduce((volume, row, i) => volume * row[i], 1);
  for (let expected = 1.2 * size; ; expected *= 1.5) {
    const limit = ((expected * cell) / ballVolume(n)) ** (2 / n);
    const squares: number[] = [];
    walkBall(basis, offset, limit, (_, square) => squares.push(square));
    if (squares.length < size) continue;
    const sorted = Float64Array.from(squares).sort();
    const last = sorted[size - 1];
    const points = new Float64Array(size * n);
    let [at, ties] = [0, size - sorted.indexOf(last)];
    walkBall(basis, offset, limit, (point, square) => {
      if (square < last || (square === last && ties-- > 0)) points.set(point, n * at++);
    });
    return points;
  }
}
