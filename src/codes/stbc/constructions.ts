import { range, sum } from "../../math/arrays.js";
import { combinations } from "../../math/combinations.js";
import {
  type Complex,
  conjugate,
  type Entry,
  phasor,
  plus,
  scaled,
  times,
  toComplex,
  toEntry,
} from "../../math/complex.js";
import { symmetricEigenvectors } from "../../math/hermitian.js";
import {
  addScaled,
  adjoint,
  type Matrix,
  mapEntries,
  product,
  squaredNorm,
  tabulate,
  toMatrix,
} from "../../math/matrix.js";
import type { StbcDesign } from "./design.js";

// Published codes as their papers define them: the codeword, slots by antennas, of some complex symbols.

type Symbols = readonly Complex[];
type Dispersion = Pick<StbcDesign, "A" | "B">;

const ZERO: Complex = [0, 0];
const J: Complex = [0, 1];
const EIGHTH_TURN = phasor(Math.PI / 4);
/** What rounding leaves of an entry that is zero by its formula. */
const NOISE = 1e-13;

/** The dispersion matrices of a codeword that is linear over the reals, with columns of mean energy 1. */
function dispersionOf(symbols: number, codeword: (s: Symbols) => Matrix): Dispersion {
  const responses = (value: Complex): Matrix[] =>
    range(symbols).map((n) => codeword(range(symbols).map((i) => (i === n ? value : ZERO))));
  const [A, B] = [responses([1, 0]), responses(J).map((matrix) => by([0, -1], matrix))];
  const scale = Math.sqrt((2 * symbols * A[0][0].length) / sum([...A, ...B].map(squaredNorm)));
  const clean = (part: number): number => (Math.abs(part) < NOISE ? 0 : part * scale);
  const write = (matrix: Matrix): Entry[][] =>
    mapEntries(matrix, ([re, im]) => toEntry([clean(re), clean(im)]));
  return { A: A.map(write), B: B.map(write) };
}

const negated = (x: Complex): Complex => scaled(x, -1);
const by = (factor: Entry, matrix: Matrix): Matrix => mapEntries(matrix, (x) => times(toComplex(factor), x));
const turned = (s: Symbols, factor: Complex): Symbols => s.map((x) => times(x, factor));
const transposed = (matrix: Matrix): Matrix => mapEntries(adjoint(matrix), conjugate);
const applied = (matrix: Matrix, s: Symbols): Symbols => product([s], transposed(matrix))[0];
const diagonal = (s: Symbols): Matrix => tabulate(s.length, s.length, (i, k) => (i === k ? s[i] : ZERO));
const blocks = (...bands: Matrix[][]): Matrix =>
  bands.flatMap((band) => band[0].map((_, row) => band.flatMap((block) => block[row])));
const fourier = (n: number, sign: 1 | -1): Matrix =>
  tabulate(n, n, (i, k) => scaled(phasor((sign * 2 * Math.PI * ((i * k) % n)) / n), n ** -0.5));

/** Reads a codeword in symbols and conjugates, such as `1 2; -2* 1*` for x₁ x₂; −x₂* x₁*. */
function pattern(written: string): (s: Symbols) => Matrix {
  const words = written.split(";").map((row) => row.trim().split(/\s+/));
  return (s) =>
    mapEntries(words, (word) => {
      const index = Number.parseInt(word, 10);
      const symbol = scaled(s[Math.abs(index) - 1] ?? ZERO, Math.sign(index));
      return word.endsWith("*") ? conjugate(symbol) : symbol;
    });
}

export function symbolic(written: string): Dispersion {
  return dispersionOf(Math.max(...(written.match(/\d+/g) ?? []).map(Number)), pattern(written));
}

export const ALAMOUTI = "1 2; -2* 1*";
export const JAFARKHANI = "1 2 3 4; -2* 1* -4* 3*; -3* -4* 1* 2*; 4 -3 -2 1";
const alamouti = pattern(ALAMOUTI);

/** Two codewords at once, of which the second has mixed symbols and half of its antennas negated. */
function twoLayers(layer: (s: Symbols) => Matrix, mixing: Matrix): Dispersion {
  const n = mixing.length;
  const signs = diagonal(range(n).map((antenna) => [antenna < n / 2 ? 1 : -1, 0]));
  return dispersionOf(2 * n, (s) =>
    addScaled(layer(s.slice(0, n)), product(layer(applied(mixing, s.slice(n))), signs), 1),
  );
}

export function silver(): Dispersion {
  const mixing = toMatrix([
    [
      [1, 1],
      [-1, 2],
    ],
    [
      [1, 2],
      [1, -1],
    ],
  ]);
  return twoLayers(alamouti, by(7 ** -0.5, mixing));
}

export function biglieriHongViterbo(): Dispersion {
  const phases = diagonal([1, 2, 5, 6].map((k) => phasor((2 * Math.PI * k) / 7)));
  return twoLayers(pattern(JAFARKHANI), product(phases, fourier(4, 1)));
}

export function sezginerSari(): Dispersion {
  const b = scaled([1 - Math.sqrt(7), 1 + Math.sqrt(7)], 1 / 4);
  return dispersionOf(4, (s) =>
    addScaled(alamouti(s), product(diagonal([b, times(b, [0, -1])]), alamouti(s.slice(2))), 1),
  );
}

/** Turns the symbols by ½·atan 2, and gives each the imaginary part of the one half the list away. */
function interleaved(s: Symbols): Symbols {
  const x = turned(s, phasor(Math.atan(2) / 2));
  return x.map(([re], i) => [re, x[(i + x.length / 2) % x.length][1]]);
}

/** The two diagonal blocks of a coordinate-interleaved orthogonal design of two or four symbols. */
function interleavedBlocks(s: Symbols): Matrix[] {
  const x = interleaved(s);
  return s.length === 2 ? x.map((entry) => [[entry]]) : [alamouti(x), alamouti(x.slice(2))];
}

export function coordinateInterleaved(): Dispersion {
  return dispersionOf(4, (s) => {
    const [P, Q] = interleavedBlocks(s);
    return blocks([P, by(0, P)], [by(0, P), Q]);
  });
}

/** One coordinate-interleaved design on the diagonal, and another, turned by 45°, off it. */
export function srinathRajan(antennas: 2 | 4): Dispersion {
  return dispersionOf(2 * antennas, (s) => {
    const [P, Q] = interleavedBlocks(s.slice(0, antennas));
    const [V, W] = interleavedBlocks(s.slice(antennas)).map((block) => by(EIGHTH_TURN, block));
    return antennas === 2 ? blocks([P, V], [W, Q]) : blocks([P, W], [V, Q]);
  });
}

/** Two orthogonal codewords as [A B; B A], with the symbols of B turned by 45°. */
export function suXia(antennas: 4 | 8): Dispersion {
  const [n, orthogonal] =
    antennas === 4 ? [2, alamouti] : [3, pattern("1 2 3 0; -2* 1* 0 3; -3* 0 1* -2; 0 -3* 2* 1")];
  return dispersionOf(2 * n, (s) => {
    const [A, B] = [orthogonal(s), orthogonal(turned(s.slice(n), EIGHTH_TURN))];
    return blocks([A, B], [B, A]);
  });
}

export function djabba(): Dispersion {
  const cos = 0.8881;
  const sin = Math.sqrt(1 - cos * cos);
  return dispersionOf(8, (s) => {
    const [A, B, C, D] = [0, 2, 4, 6].map((first) => alamouti(s.slice(first)));
    const mix = (x: number, X: Matrix, y: number, Y: Matrix): Matrix => addScaled(by(x, X), Y, y);
    return blocks(
      [mix(cos, A, sin, C), mix(cos, B, sin, D)],
      [by(J, mix(sin, B, -cos, D)), mix(sin, A, -cos, C)],
    );
  });
}

/**
 * Layer k lies on the k-th diagonal, and its entries that wrap around are multiplied by γ. `basis` has the
 * coefficients of each element of the ideal's basis, as a polynomial in θ = 2cos(2π/order).
 */
function perfect(
  basis: readonly (readonly Entry[])[],
  order: number,
  gamma: Complex,
): (s: Symbols) => Matrix {
  const n = basis.length;
  const lattice = tabulate(n, n, (row, element) => {
    const theta = 2 * Math.cos((2 * Math.PI * 2 ** row) / order);
    return basis[element].map((c, power) => scaled(toComplex(c), theta ** power)).reduce(plus);
  });
  return (s) =>
    tabulate(n, n, (slot, antenna) => {
      const first = n * ((slot - antenna + n) % n);
      const entry = first < s.length ? applied(lattice, s.slice(first, first + n))[antenna] : ZERO;
      return slot < antenna ? times(gamma, entry) : entry;
    });
}

/** Its symbols lie on the hexagonal lattice, whose basis (1, ω) is folded into B. */
export function perfect3(): Dispersion {
  const omega = phasor((2 * Math.PI) / 3);
  const hexagonal = ([a, b]: Complex): Complex => plus([a, 0], scaled(omega, b));
  const [u, v] = [hexagonal([1, 1]), hexagonal([-1, -2])];
  const basis = [
    [u, 1],
    [v, 0, omega],
    [v, u, u],
  ];
  const codeword = perfect(basis, 7, omega);
  return dispersionOf(9, (s) => codeword(s.map(hexagonal)));
}

export function perfect4(layers: number): Dispersion {
  const basis: Entry[][] = [
    [[1, -3], 0, J],
    [0, [1, -3], 0, J],
    [negated(J), [-3, 4], 0, [1, -1]],
    [[-1, 1], -3, 1, 1],
  ];
  return dispersionOf(4 * layers, perfect(basis, 15, J));
}

/**
 * Alamouti's pattern over circulant blocks, whose eigenvalues are the symbols turned by the best algebraic
 * rotation of their dimension: that of the field of discriminant 49 or 725.
 */
export function fourGroup(antennas: 6 | 8): Dispersion {
  const n = antennas / 2;
  const cyclotomic = (): number[][] =>
    tabulate(3, 3, (i, k) => (2 / Math.sqrt(7)) * Math.cos((Math.PI * (2 * i + 1) * (2 * k + 1)) / 14));
  const integers = tabulate(4, 4, (i, k) => Number(Math.abs(i - k) === 1 || (i === 2 && k === 2)));
  const rotation = n === 3 ? toMatrix(cyclotomic()) : transposed(toMatrix(symmetricEigenvectors(integers)));
  const circulant = (s: Symbols): Matrix =>
    product(fourier(n, 1), product(diagonal(applied(rotation, s)), fourier(n, -1)));
  return dispersionOf(antennas, (s) => {
    const [P, Q] = [circulant(s.slice(0, n)), circulant(s.slice(n))];
    return blocks([P, Q], [by(-1, adjoint(Q)), adjoint(P)]);
  });
}

/**
 * An orthogonal design of the highest rate. It has a symbol for each set of half the antennas, and a slot for
 * each set with one antenna more or one fewer, in which an antenna sends the symbol that it makes the set into.
 */
export function liang(antennas: number): Dispersion {
  const half = antennas >> 1;
  const sets = (size: number): number[][] => combinations(antennas, size).sort();
  const symbols = sets(half).map(String);
  const slots = [...sets(half + 1), ...sets(half - 1)];
  return dispersionOf(symbols.length, (s) =>
    tabulate(slots.length, antennas, (slot, antenna) => {
      const set = slots[slot];
      const toggled = range(antennas).filter((i) => set.includes(i) !== (i === antenna));
      const symbol = scaled(
        s[symbols.indexOf(String(toggled))] ?? ZERO,
        (-1) ** set.filter((i) => i < antenna).length,
      );
      return set.length > half ? symbol : conjugate(symbol);
    }),
  );
}

/** The real orthogonal design of eight antennas, and then its conjugate. */
export function tarokh(): Dispersion {
  const real =
    "1 2 3 4 5 6 7 8; -2 1 4 -3 6 -5 -8 7; -3 -4 1 2 7 8 -5 -6; -4 3 -2 1 8 -7 6 -5; " +
    "-5 -6 -7 -8 1 2 3 4; -6 5 -8 7 -2 1 -4 3; -7 8 5 -6 -3 4 1 -2; -8 -7 6 5 -4 -3 2 1";
  return dispersionOf(8, (s) => [...pattern(real)(s), ...pattern(real)(s.map(conjugate))]);
}
