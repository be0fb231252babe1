// Random bits, noise and fading. Counts are in vectors of four values.
import { add, excessOf, exp, exponentOf, horner, larger, log, logFromParts, mul, splat, sub, VECTOR } from "./vector";

/** Four generators, one a lane, as four vectors. The caller seeds them. */
const STATE = memory.data(64, 16);
const SCRATCH = memory.data(64, 16);

export function randomStateAddress(): usize {
  return STATE;
}

@inline function rotate(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

/** The xoshiro128++ generator of Blackman and Vigna. */
export function fillBits(out: usize, vectors: i32): void {
  let a = v128.load(STATE), b = v128.load(STATE, 16), c = v128.load(STATE, 32), d = v128.load(STATE, 48);
  for (const end = out + vectors * VECTOR; out < end; out += VECTOR) {
    v128.store(out, i32x4.add(rotate(i32x4.add(a, d), 7), a));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotate(d, 11);
  }
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, d, 48);
}

@inline function toUnit(bits31: v128): v128 {
  return mul(add(f32x4.convert_i32x4_s(bits31), splat(0.5)), splat(1.0 / 2147483648));
}

/** ln u, for u uniform on (0, 1) in 2³¹ steps. Near 1 it works from 1 − u, which keeps deep fades exact. */
@inline function logUniform(bits: v128): v128 {
  const steps = i32x4.shr_u(bits, 1);
  const u = toUnit(steps);
  const exponent = exponentOf(u);
  const belowOne = f32x4.neg(toUnit(v128.xor(steps, i32x4.splat(0x7fffffff))));
  const isNearOne = i32x4.eq(exponent, i32x4.splat(0));
  return logFromParts(exponent, v128.bitselect(belowOne, excessOf(u, exponent), isNearOne));
}

/** Writes a complex number of the given magnitude, with the uniform phase that `bits` give. */
@inline function storePolar(real: usize, imaginary: usize, magnitude: v128, bits: v128): void {
  // Half the angle lies within ±π/4, where short series are exact. The lowest bit adds half a turn.
  const x = mul(f32x4.convert_i32x4_s(bits), splat(<f32>(Math.PI / 4 / 2147483648)));
  const square = mul(x, x);
  const sine = mul(x, horner(horner(horner(splat(-1.0 / 5040), square, 1.0 / 120), square, -1.0 / 6), square, 1));
  const cosine = horner(horner(horner(horner(splat(1.0 / 40320), square, -1.0 / 720), square, 1.0 / 24), square, -0.5), square, 1);
  const signed = v128.xor(magnitude, i32x4.shl(bits, 31));
  const twice = mul(add(signed, signed), sine);
  v128.store(real, sub(signed, mul(twice, sine)));
  v128.store(imaginary, mul(twice, cosine));
}

/** Complex Gaussians of mean power `power`, by Box–Muller: `vectors` of real parts, then of imaginary. */
export function fillGaussian(out: usize, vectors: i32, power: f32): void {
  fillBits(out, 2 * vectors);
  const half = vectors * VECTOR;
  const scale = splat(-power);
  // Two short loops keep their constants in registers, which one long loop cannot.
  for (let at = out; at < out + half; at += VECTOR) {
    v128.store(at, f32x4.sqrt(mul(scale, logUniform(v128.load(at)))));
  }
  for (let at = out; at < out + half; at += VECTOR) storePolar(at, at + half, v128.load(at), v128.load(at + half));
}

/** Gamma variates of the given shape ≥ 1 and scale 1 (Marsaglia and Tsang 2000). Each lane draws until it accepts. */
function gamma(shape: f32): v128 {
  const d = splat(shape - <f32>(1.0 / 3));
  const c = f32x4.div(splat(1.0 / 3), f32x4.sqrt(d));
  let result = splat(0);
  let done = i32x4.splat(0);
  while (!i32x4.all_true(done)) {
    fillGaussian(SCRATCH, 1, 2);
    fillBits(SCRATCH + 32, 2);
    for (let i: usize = 0; i < 32; i += VECTOR) {
      const x = v128.load(SCRATCH + i);
      const root = larger(add(splat(1), mul(c, x)), splat(1e-10));
      const cube = mul(root, mul(root, root));
      const bound = add(mul(mul(x, x), splat(0.5)), mul(d, add(sub(splat(1), cube), log(cube))));
      const accepts = v128.and(f32x4.lt(logUniform(v128.load(SCRATCH + i, 32)), bound), f32x4.gt(root, splat(1e-10)));
      result = v128.bitselect(result, mul(d, cube), done);
      done = v128.or(done, accepts);
    }
  }
  return result;
}

/** Nakagami-m gains of unit mean power and uniform phase, laid out as by `fillGaussian`. */
export function fillNakagami(out: usize, vectors: i32, m: f32): void {
  fillBits(out, 2 * vectors);
  const half = vectors * VECTOR;
  for (let at = out; at < out + half; at += VECTOR) {
    let power = mul(gamma(m < 1 ? m + 1 : m), splat(1 / m));
    // Gamma(m) is Gamma(m + 1) · u^(1/m).
    if (m < 1) power = mul(power, exp(mul(logUniform(v128.load(at)), splat(1 / m))));
    storePolar(at, at + half, f32x4.sqrt(power), v128.load(at + half));
  }
}
