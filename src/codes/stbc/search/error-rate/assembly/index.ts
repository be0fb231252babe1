// Products of a code's matrices, in double precision, with a complex number in each vector.
//
// A matrix lies by rows. A pair is two i32: the numbers k and l of two matrices. Its product is the
// Hermitian matrix Q = MₖᴴMₗ + MₗᴴMₖ, of antennas × antennas entries. The caller lays out the memory.
import { heapStart } from "../../../../../common/assembly/kit";

export { reserve } from "../../../../../common/assembly/kit";

export function freeAddress(): usize {
  return heapStart();
}

@inline function swapped(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

/** Writes the product of each of `count` pairs, and returns the sum of their squared norms. */
export function multiplyPairs(matrices: usize, slots: usize, antennas: usize, pairs: usize, count: i32, out: usize): f64 {
  const line: usize = 16 * antennas;
  const size = slots * line;
  let squares = f64x2.splat(0);
  for (; count > 0; count--, pairs += 8, out += antennas * line) {
    const first = matrices + size * load<usize>(pairs);
    const second = matrices + size * load<usize>(pairs, 4);
    for (let i: usize = 0; i < line; i += 16) {
      for (let j = i; j < line; j += 16) {
        let straight = f64x2.splat(0), crossed = straight;
        for (let row: usize = 0; row < size; row += line) {
          const a = v128.load(first + row + i), b = v128.load(second + row + j);
          const c = v128.load(second + row + i), d = v128.load(first + row + j);
          straight = f64x2.add(straight, f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d)));
          crossed = f64x2.add(crossed, f64x2.add(f64x2.mul(a, swapped(b)), f64x2.mul(c, swapped(d))));
        }
        const re = f64x2.extract_lane(straight, 0) + f64x2.extract_lane(straight, 1);
        const im = f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1);
        const entry = f64x2(re, im);
        v128.store(out + j * antennas + i, f64x2(re, -im));
        v128.store(out + i * antennas + j, entry);
        squares = f64x2.add(squares, f64x2.mul(f64x2.mul(entry, entry), f64x2.splat(i == j ? 1 : 2)));
      }
    }
  }
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

/** Each pair has a Hermitian W where its product was. Adds `factor` · MₗW to the slopes of Mₖ, and the same the other way. */
export function pullPairs(matrices: usize, slots: usize, antennas: usize, pairs: usize, count: i32, pulls: usize, slopes: usize, factor: f64): void {
  const line: usize = 16 * antennas;
  const size = slots * line;
  const factors = f64x2.splat(factor), turn = f64x2(-factor, factor);
  for (; count > 0; count--, pairs += 8, pulls += antennas * line) {
    const first = size * load<usize>(pairs), second = size * load<usize>(pairs, 4);
    for (let row: usize = 0; row < size; row += line) {
      const own = matrices + first + row, other = matrices + second + row;
      for (let j: usize = 0; j < line; j += 16) {
        let a = f64x2.splat(0), b = a, c = a, d = a;
        for (let i: usize = 0, at = pulls + j; i < line; i += 16, at += line) {
          const re = v128.load64_splat(at), im = v128.load64_splat(at, 8);
          const x = v128.load(other + i), y = v128.load(own + i);
          a = f64x2.add(a, f64x2.mul(x, re));
          b = f64x2.add(b, f64x2.mul(x, im));
          c = f64x2.add(c, f64x2.mul(y, re));
          d = f64x2.add(d, f64x2.mul(y, im));
        }
        addTo(slopes + first + row + j, f64x2.add(f64x2.mul(a, factors), f64x2.mul(swapped(b), turn)));
        addTo(slopes + second + row + j, f64x2.add(f64x2.mul(c, factors), f64x2.mul(swapped(d), turn)));
      }
    }
  }
}

@inline function addTo(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}
