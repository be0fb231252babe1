import { instantiate } from "../../../common/wasm.js";
import type { Differentiable } from "../../../math/minimise.js";
import type { Flat, Givens } from "./givens.js";

/** Difference vectors, end to end, each with its weight. */
export interface DifferenceSet extends Flat {
  readonly weights: Float64Array;
}

/** The functions of `assembly/`, where each is described. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  prepare(dimension: number, differences: number, floor: number): number;
  softMinimum(sharpness: number, isComplex: boolean): number;
}

let kernels: Kernels | undefined;

/**
 * What a descent lowers, as a function of the angles: ln(Σ weight · Π(|xᵢ|² + floor)^−sharpness) / sharpness over a
 * set of differences. With a sharpness of 1 the sum is the union bound at the SNR that `floor` stands for, and the
 * floor lets a difference pass through an axis. With a high sharpness and no floor, it is the least product alone.
 *
 * The function holds until the next call, which takes over its memory.
 */
export function softMinimum(
  givens: Givens,
  set: DifferenceSet,
  floor: number,
  sharpness: number,
): Differentiable {
  const { size } = givens;
  kernels ??= instantiate<Kernels>("codes/rotation/search");
  const own = kernels;
  const start = own.prepare(size, set.weights.length, floor);
  const memory = new Float64Array(own.memory.buffer, start);
  const half = size + (size % 2);
  const slopesAt = 2 * half * size;
  for (const [i, part] of [set.re, set.im, set.weights].entries())
    memory.set(part, 2 * slopesAt + i * set.re.length);
  const isComplex = givens.isComplex || set.im.some(Boolean);
  const [matrix, slopes] = [givens.blank(), givens.blank()];
  const placeOf = (entry: number): number => 2 * half * Math.floor(entry / size) + (entry % size);

  return (angles, gradient) => {
    givens.compose(angles, matrix);
    for (let entry = 0; entry < size * size; entry++) {
      memory[placeOf(entry)] = matrix.re[entry];
      memory[placeOf(entry) + half] = matrix.im[entry];
    }
    const value = own.softMinimum(sharpness, isComplex);
    for (let entry = 0; entry < size * size; entry++) {
      slopes.re[entry] = memory[slopesAt + placeOf(entry)];
      slopes.im[entry] = memory[slopesAt + placeOf(entry) + half];
    }
    givens.pullBack(angles, matrix, slopes, gradient);
    return value;
  };
}
