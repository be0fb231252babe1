// Sums over pairs of a function of g = |⟨x, y⟩|², and their gradients, a tile at a time. See layout.ts.
import { mulAdd, splat } from "../../../../common/assembly/lanes";
import { blockBytes, inverseLengths, lineBytes, units } from "./layout";

/** The tile at hand: for each of its rows, the real and then the imaginary parts of ⟨x, y⟩ = Σ conj(xₖ)·yₖ. */
export const TILE = memory.data(128, 16);

/** Writes the lines of `x` at length 1. */
export function normalise<T>(x: usize): void {
  for (let block: usize = 0, to = inverseLengths; block < lineBytes; block += blockBytes, to += 16) {
    const end = block + blockBytes;
    // A spare lane must not give 0/0.
    let squares = splat<T>(1e-30);
    for (let at = block; at < end; at += 16) squares = mulAdd<T>(v128.load(x + at), v128.load(x + at), squares);
    const inverse = v128.div<T>(splat<T>(1), v128.sqrt<T>(squares));
    v128.store(to, inverse);
    for (let at = block; at < end; at += 16) v128.store(units + at, v128.mul<T>(inverse, v128.load(x + at)));
  }
}

/** Turns a gradient by the unit vectors into `factor` times that by the variables, whose lengths do not matter. */
export function throughLengths<T>(gradient: usize, factor: f64): void {
  for (let block: usize = 0, from = inverseLengths; block < lineBytes; block += blockBytes, from += 16) {
    const end = block + blockBytes;
    let along = splat<T>(0);
    for (let at = block; at < end; at += 16) along = mulAdd<T>(v128.load(gradient + at), v128.load(units + at), along);
    const scale = v128.mul<T>(splat<T>(factor), v128.load(from));
    for (let at = block; at < end; at += 16) {
      const across = v128.sub<T>(v128.load(gradient + at), v128.mul<T>(along, v128.load(units + at)));
      v128.store(gradient + at, v128.mul<T>(scale, across));
    }
  }
}

/** a·b + c·d. */
@inline function crossSum<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, b), v128.mul<T>(c, d));
}

/** a·b − c·d. */
@inline function crossDifference<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.sub<T>(v128.mul<T>(a, b), v128.mul<T>(c, d));
}

/** Fills TILE for the blocks at two offsets. Its rows are written out, so that their sums stay in registers. */
@inline export function innerProducts<T>(first: usize, second: usize): void {
  const zero = splat<T>(0);
  let re0 = zero, im0 = zero, re1 = zero, im1 = zero, re2 = zero, im2 = zero, re3 = zero, im3 = zero;
  for (let x = units + first, y = units + second, end = x + blockBytes; x < end; x += 32, y += 32) {
    const yRe = v128.load(y), yIm = v128.load(y, 16);
    let xRe = v128.load_splat<T>(x), xIm = v128.load_splat<T>(x, 16);
    re0 = v128.add<T>(re0, crossSum<T>(xRe, yRe, xIm, yIm));
    im0 = v128.add<T>(im0, crossDifference<T>(xRe, yIm, xIm, yRe));
    xRe = v128.load_splat<T>(x, sizeof<T>()), xIm = v128.load_splat<T>(x, 16 + sizeof<T>());
    re1 = v128.add<T>(re1, crossSum<T>(xRe, yRe, xIm, yIm));
    im1 = v128.add<T>(im1, crossDifference<T>(xRe, yIm, xIm, yRe));
    if (sizeof<T>() == 4) {
      xRe = v128.load_splat<T>(x, 8), xIm = v128.load_splat<T>(x, 24);
      re2 = v128.add<T>(re2, crossSum<T>(xRe, yRe, xIm, yIm));
      im2 = v128.add<T>(im2, crossDifference<T>(xRe, yIm, xIm, yRe));
      xRe = v128.load_splat<T>(x, 12), xIm = v128.load_splat<T>(x, 28);
      re3 = v128.add<T>(re3, crossSum<T>(xRe, yRe, xIm, yIm));
      im3 = v128.add<T>(im3, crossDifference<T>(xRe, yIm, xIm, yRe));
    }
  }
  v128.store(TILE, re0), v128.store(TILE, im0, 16), v128.store(TILE, re1, 32), v128.store(TILE, im1, 48);
  if (sizeof<T>() == 4)
    v128.store(TILE, re2, 64), v128.store(TILE, im2, 80), v128.store(TILE, re3, 96), v128.store(TILE, im3, 112);
}

/** g for a row of TILE. */
@inline export function squaresOf<T>(row: i32): v128 {
  const re = v128.load(TILE + 32 * row), im = v128.load(TILE + 32 * row, 16);
  return crossSum<T>(re, re, im, im);
}

/** Multiplies a row of TILE by its terms' derivatives by g. */
@inline export function weighRow<T>(row: i32, slopes: v128): void {
  v128.store(TILE + 32 * row, v128.mul<T>(slopes, v128.load(TILE + 32 * row)));
  v128.store(TILE + 32 * row, v128.mul<T>(slopes, v128.load(TILE + 32 * row, 16)), 16);
}

/** Adds to each lane at `to` the lines at `from`, each times its entry of TILE. */
@inline function addWeighted<T>(to: usize, from: usize): void {
  const re0 = v128.load(TILE), im0 = v128.load(TILE, 16), re1 = v128.load(TILE, 32), im1 = v128.load(TILE, 48);
  const re2 = v128.load(TILE, 64), im2 = v128.load(TILE, 80), re3 = v128.load(TILE, 96), im3 = v128.load(TILE, 112);
  for (let x = from, out = to, end = from + blockBytes; x < end; x += 32, out += 32) {
    let xRe = v128.load_splat<T>(x), xIm = v128.load_splat<T>(x, 16);
    let re = v128.add<T>(v128.load(out), crossDifference<T>(re0, xRe, im0, xIm));
    let im = v128.add<T>(v128.load(out, 16), crossSum<T>(re0, xIm, im0, xRe));
    xRe = v128.load_splat<T>(x, sizeof<T>()), xIm = v128.load_splat<T>(x, 16 + sizeof<T>());
    re = v128.add<T>(re, crossDifference<T>(re1, xRe, im1, xIm));
    im = v128.add<T>(im, crossSum<T>(re1, xIm, im1, xRe));
    if (sizeof<T>() == 4) {
      xRe = v128.load_splat<T>(x, 8), xIm = v128.load_splat<T>(x, 24);
      re = v128.add<T>(re, crossDifference<T>(re2, xRe, im2, xIm));
      im = v128.add<T>(im, crossSum<T>(re2, xIm, im2, xRe));
      xRe = v128.load_splat<T>(x, 12), xIm = v128.load_splat<T>(x, 28);
      re = v128.add<T>(re, crossDifference<T>(re3, xRe, im3, xIm));
      im = v128.add<T>(im, crossSum<T>(re3, xIm, im3, xRe));
    }
    v128.store(out, re), v128.store(out, im, 16);
  }
}

/** Transposes the real or the imaginary parts of TILE, and flips the bits of `sign` in them. */
@inline function transpose<T>(at: usize, sign: v128): void {
  const a = v128.xor(sign, v128.load(at)), b = v128.xor(sign, v128.load(at, 32));
  if (sizeof<T>() == 8) {
    v128.store(at, v128.shuffle<f64>(a, b, 0, 2)), v128.store(at, v128.shuffle<f64>(a, b, 1, 3), 32);
  } else {
    const c = v128.xor(sign, v128.load(at, 64)), d = v128.xor(sign, v128.load(at, 96));
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5), abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5), cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2)), v128.store(at, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
    v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64), v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
  }
}

/** Adds half the gradient of a tile whose rows are weighed: that of g is 2⟨x, y⟩·x by y, and 2⟨y, x⟩·y by x. */
@inline export function addGradient<T>(gradient: usize, first: usize, second: usize): void {
  addWeighted<T>(gradient + second, units + first);
  transpose<T>(TILE, splat<T>(0));
  transpose<T>(TILE + 16, v128.neg<T>(splat<T>(0)));
  addWeighted<T>(gradient + first, units + second);
}
