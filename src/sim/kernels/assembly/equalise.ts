// Zero forcing and MMSE for one group, four codewords at a time.
//
// The estimate is (HᵀH + Λ)⁻¹Hᵀy. It comes from modified Gram–Schmidt on H stacked on √Λ, since forming HᵀH would
// lose the deep fades to single precision. With n components, m outputs and both rounded up to fours, the
// scratch holds n + 3 columns of m + n vectors:
//   n + 1   H and y. Below its outputs, each column notes how much of each column of H it now holds
//   1       the pivot column, with its lower part times Λ
//   1       Λ, in its lower part
import { ROW } from "./linear";
import { add, larger, mul, splat, sub, VECTOR } from "./vector";

@inline function dot(first: usize, second: usize, bytes: usize): v128 {
  let a = splat(0), b = a, c = a, d = a;
  for (const end = first + bytes; first < end; first += 4 * VECTOR, second += 4 * VECTOR) {
    a = add(a, mul(v128.load(first), v128.load(second)));
    b = add(b, mul(v128.load(first, 16), v128.load(second, 16)));
    c = add(c, mul(v128.load(first, 32), v128.load(second, 32)));
    d = add(d, mul(v128.load(first, 48), v128.load(second, 48)));
  }
  return add(add(a, b), add(c, d));
}

@inline function takeAway(to: usize, from: usize, factor: v128, bytes: usize): void {
  for (const end = to + bytes; to < end; to += 2 * VECTOR, from += 2 * VECTOR) {
    v128.store(to, sub(v128.load(to), mul(factor, v128.load(from))));
    v128.store(to, sub(v128.load(to, 16), mul(factor, v128.load(from, 16))), 16);
  }
}

/**
 * `rows` lists the rows of H and then of y, column by column, and `outputs` is a multiple of four. Λ is
 * `noiseVariance` times the f32 in `shifts`. For each component it writes a row each of the unbiased estimate,
 * of the gain g for which that estimate's error has the variance noiseVariance/2g, and of their product.
 */
export function equalise(
  rows: usize, components: i32, outputs: i32, shifts: usize, noiseVariance: f32, estimates: usize, gains: usize, matched: usize, scratch: usize,
): void {
  const upper: usize = outputs * VECTOR, stride: usize = upper + ((components + 3) & ~3) * VECTOR;
  const y = scratch + components * stride, pivot = y + stride, lambda = pivot + stride + upper;
  for (let at: usize = 0; at < ROW; at += VECTOR) {
    let trace = splat(0);
    for (let i = 0, list = rows; i <= components; i++) {
      const column = scratch + i * stride;
      for (let to = column; to < column + upper; to += VECTOR, list += 4) v128.store(to, v128.load(load<usize>(list) + at));
      for (let to = column + upper; to < column + stride; to += VECTOR) v128.store(to, splat(0));
      if (i == components) break;
      v128.store(column + upper + i * VECTOR, splat(1));
      trace = add(trace, dot(column, column, upper));
    }
    // The least Λ keeps a singular H from dividing by zero, and lies far below any noise.
    const least = add(mul(trace, splat(1e-11)), splat(1e-25));
    for (let i = 0; i < components; i++) {
      v128.store(lambda + i * VECTOR, add(least, splat(noiseVariance * load<f32>(shifts + 4 * i))));
      v128.store(gains + i * ROW + at, splat(0));
    }

    for (let i = 0; i < components; i++) {
      const column = scratch + i * stride, bytes: usize = upper + ((i + 4) & ~3) * VECTOR;
      for (let k: usize = 0; k < upper; k += VECTOR) v128.store(pivot + k, v128.load(column + k));
      for (let k = upper; k < bytes; k += VECTOR) v128.store(pivot + k, mul(v128.load(column + k), v128.load(lambda + k - upper)));
      const scale = f32x4.div(splat(1), dot(pivot, column, bytes));
      for (let other = column + stride; other <= y; other += stride) takeAway(other, column, mul(dot(pivot, other, bytes), scale), bytes);
      // For now, `gains` gathers the diagonal of (HᵀH + Λ)⁻¹.
      for (let k = 0; k <= i; k++) {
        const share = v128.load(column + upper + k * VECTOR), to = gains + k * ROW + at;
        v128.store(to, add(v128.load(to), mul(mul(share, scale), share)));
      }
    }

    for (let i = 0; i < components; i++) {
      const to = i * ROW + at, precision = f32x4.div(splat(1), v128.load(gains + to));
      const gain = larger(sub(precision, v128.load(lambda + i * VECTOR)), mul(precision, splat(1e-7)));
      const product = f32x4.neg(mul(v128.load(y + upper + i * VECTOR), precision));
      v128.store(estimates + to, f32x4.div(product, gain));
      v128.store(gains + to, gain);
      v128.store(matched + to, product);
    }
  }
}
