// Vectors of f32 or of f64, so that each kernel is written once for both precisions.
import { laneSum, splat } from "../../../../common/assembly/lanes";
import { exp as exp32, log as log32 } from "../../../../sim/kernels/assembly/vector";

export { laneSum, splat };

export const VECTOR: usize = 16;

@inline export function lanes<T>(): i32 { return 16 / sizeof<T>(); }
@inline export function add<T>(a: v128, b: v128): v128 { return v128.add<T>(a, b); }
@inline export function sub<T>(a: v128, b: v128): v128 { return v128.sub<T>(a, b); }
@inline export function mul<T>(a: v128, b: v128): v128 { return v128.mul<T>(a, b); }
@inline export function div<T>(a: v128, b: v128): v128 { return v128.div<T>(a, b); }
@inline export function addTo<T>(at: usize, value: v128): void { v128.store(at, add<T>(v128.load(at), value)); }

/** 0, 1, … */
@inline export function counting<T>(): v128 { return sizeof<T>() == 4 ? f32x4(0, 1, 2, 3) : f64x2(0, 1); }

/** A lane for each f32 from `at` on. */
@inline export function loadSingles<T>(at: usize): v128 {
  return sizeof<T>() == 4 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
}

@inline function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** Adding this leaves a whole number in the low bits of the sum. */
const ROUNDER: f64 = 6755399441055744;

/** To 1e-5 or to 1e-12 of itself. It stays at e⁻⁸⁰ or e⁻⁷⁰⁰ below that, clear of subnormals. */
@inline export function exp<T>(x: v128): v128 {
  if (sizeof<T>() == 4) return exp32(x);
  const bounded = f64x2.pmax(x, f64x2.splat(-700));
  const shifted = f64x2.add(f64x2.mul(bounded, f64x2.splat(Math.LOG2E)), f64x2.splat(ROUNDER));
  const r = f64x2.sub(bounded, f64x2.mul(f64x2.sub(shifted, f64x2.splat(ROUNDER)), f64x2.splat(Math.LN2)));
  let series = horner(horner(horner(f64x2.splat(1.0 / 3628800), r, 1.0 / 362880), r, 1.0 / 40320), r, 1.0 / 5040);
  series = horner(horner(horner(series, r, 1.0 / 720), r, 1.0 / 120), r, 1.0 / 24);
  series = horner(horner(horner(horner(series, r, 1.0 / 6), r, 0.5), r, 1), r, 1);
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

/** To 1e-7 or to 1e-13, by the series of 2·artanh. */
@inline export function log<T>(x: v128): v128 {
  if (sizeof<T>() == 4) return log32(x);
  const one = f64x2.splat(1);
  // The biased power of two that brings x into [√½, √2).
  const power = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, f64x2.splat(Math.SQRT1_2))), 52);
  const rest = i64x2.add(i64x2.sub(x, i64x2.shl(power, 52)), one);
  const s = f64x2.div(f64x2.sub(rest, one), f64x2.add(rest, one));
  const square = f64x2.mul(s, s);
  let series = horner(horner(horner(f64x2.splat(2.0 / 15), square, 2.0 / 13), square, 2.0 / 11), square, 2.0 / 9);
  series = horner(horner(horner(horner(series, square, 2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2);
  const whole = f64x2.sub(i64x2.add(power, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
  return f64x2.add(f64x2.mul(s, series), f64x2.mul(whole, f64x2.splat(Math.LN2)));
}
