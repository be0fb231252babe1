import type { Complex } from "../../math/complex.js";
import type { Random } from "../../math/random.js";

/** Vectors one after the other, each with the two parts of a coordinate side by side. They are also the genome. */
export interface Lines {
  readonly dimension: number;
  readonly parts: Float64Array;
}

export function sizeOf({ dimension, parts }: Lines): number {
  return parts.length / (2 * dimension);
}

/** A view, through which the line can be changed. */
export function lineAt({ dimension, parts }: Lines, index: number): Float64Array {
  return parts.subarray(2 * dimension * index, 2 * dimension * (index + 1));
}

export function joinLines(dimension: number, pieces: readonly ArrayLike<number>[]): Lines {
  const parts = new Float64Array(pieces.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const piece of pieces) {
    parts.set(piece, at);
    at += piece.length;
  }
  return { dimension, parts };
}

/** Scales each vector to length 1, in place. A zero vector becomes the first axis. */
export function normalise(lines: Lines): Lines {
  const { dimension, parts } = lines;
  for (let start = 0, width = 2 * dimension; start < parts.length; start += width) {
    let squares = 0;
    for (let at = start; at < start + width; at++) squares += parts[at] * parts[at];
    const length = Math.sqrt(squares);
    for (let at = start; at < start + width; at++)
      parts[at] = length > 0 ? parts[at] / length : Number(at === start);
  }
  return lines;
}

/** Every line is equally likely. */
export function randomLines(dimension: number, size: number, random: Random): Lines {
  const parts = new Float64Array(2 * dimension * size);
  for (let at = 0; at < parts.length; at++) parts[at] = random.normal();
  return normalise({ dimension, parts });
}

/** ⟨x, y⟩ = Σ conj(xₖ)·yₖ. */
export function innerProduct(x: Float64Array, y: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let k = 0; k < x.length; k += 2) {
    re += x[k] * y[k] + x[k + 1] * y[k + 1];
    im += x[k] * y[k + 1] - x[k + 1] * y[k];
  }
  return [re, im];
}

/** |⟨x, y⟩|² for line `i` of `first` and line `j` of `second`. */
export function squaredProduct(first: Lines, i: number, second: Lines, j: number): number {
  const width = 2 * first.dimension;
  const x = first.parts;
  const y = second.parts;
  let re = 0;
  let im = 0;
  for (let a = i * width, b = j * width, end = a + width; a < end; a += 2, b += 2) {
    re += x[a] * y[b] + x[a + 1] * y[b + 1];
    im += x[a] * y[b + 1] - x[a + 1] * y[b];
  }
  return re * re + im * im;
}

/** Calls `visit` with |⟨x, y⟩|² for each pair i < j of unit vectors. */
export function forEachPair(lines: Lines, visit: (square: number, i: number, j: number) => void): void {
  const size = sizeOf(lines);
  for (let i = 0; i < size; i++)
    for (let j = i + 1; j < size; j++) visit(Math.min(1, squaredProduct(lines, i, lines, j)), i, j);
}

/** The largest |⟨x, y⟩| of two of the unit vectors. */
export function coherenceOf(lines: Lines): number {
  let largest = 0;
  forEachPair(lines, (square) => {
    largest = Math.max(largest, square);
  });
  return Math.sqrt(largest);
}
