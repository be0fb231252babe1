// The union bound without fading, in f32 with four pairs in a vector, for descents. A pair at the distance 2x is
// confused with the chance Q(x), which is φ(x) / ((1 − a)·x + a·√(x² + b)) to 0.3% (Börjesson and Sundberg 1979).
//
// SCRATCH holds half of the set by axes, in rows of a multiple of four, then its gradient likewise, and then one row
// for the x² from the point at hand.
import { reserve } from "../../../../common/assembly/kit";
import { laneMax } from "../../../../common/assembly/lanes";
import { add, addTo, div, exp, laneSum, mul, splat, sub, VECTOR } from "./lanes";
import { coordinate, countWork, dimension, PULLS, SCALED, SCRATCH, size } from "./layout";

const A = 0.339, B = 5.51;
/** A pair whose x² is this much above the least does not count. */
const REACH = 28;
const FAR = 1e20;

/** Writes the x² from point i to those before it, and FAR in the lanes that are left. */
@inline function fillSquares(i: i32, row: usize, squares: usize): void {
  for (let at: usize = 0; at < usize(4 * i); at += VECTOR) {
    let square = splat<f32>(0);
    for (let axis = SCRATCH, end = SCRATCH + row * dimension; axis < end; axis += row) {
      const gap = sub<f32>(v128.load32_splat(axis + 4 * i), v128.load(axis + at));
      square = add<f32>(square, mul<f32>(gap, gap));
    }
    v128.store(squares + at, square);
  }
  v128.store(squares + 4 * i, splat<f32>(FAR));
}

/** As `logUnionBound`, for a channel of the power `gain`. */
export function logSteadyBound(bits: i32, gain: f64): f64 {
  const row: usize = 4 * ((size + 3) & ~3), pulls = row * dimension, squares = SCRATCH + 2 * pulls, scale = 0.5 * sqrt(gain);
  reserve(squares + row + VECTOR);
  memory.fill(SCRATCH, 0, 2 * pulls);
  for (let point = 0; point < size; point++) {
    for (let axis = 0; axis < dimension; axis++)
      store<f32>(SCRATCH + row * axis + 4 * point, f32(scale * load<f64>(coordinate(SCALED, point, axis))));
  }
  // Chances are taken over that of the closest pair, or they would vanish at a high SNR.
  let nearest = splat<f32>(FAR);
  for (let i = 1; i < size; i++) {
    fillSquares(i, row, squares);
    for (let at: usize = 0; at < usize(4 * i); at += VECTOR) nearest = f32x4.pmin(nearest, v128.load(squares + at));
  }
  const least = -laneMax<f32>(f32x4.neg(nearest)), one = splat<f32>(1);

  let sum: f64 = 0, weighed = 0;
  for (let i = 1; i < size; i++) {
    fillSquares(i, row, squares);
    const lowBits = f32x4(f32(popcnt(i & 3)), f32(popcnt((i ^ 1) & 3)), f32(popcnt((i ^ 2) & 3)), f32(popcnt((i ^ 3) & 3)));
    let chances = splat<f32>(0);
    // Each x² gives way to the derivative of its pair's term by x, over x.
    for (let j = 0; j < i; j += 4) {
      const square = v128.load(squares + 4 * j), isNear = f32x4.lt(square, splat<f32>(least + REACH));
      let slope = splat<f32>(0);
      if (v128.any_true(isNear)) {
        const x = f32x4.sqrt(add<f32>(square, splat<f32>(1e-12))), root = f32x4.sqrt(add<f32>(square, splat<f32>(B)));
        const inverse = div<f32>(one, add<f32>(mul<f32>(splat<f32>(1 - A), x), mul<f32>(splat<f32>(A), root)));
        const weight = v128.and(bits > 0 ? add<f32>(lowBits, splat<f32>(popcnt((i ^ j) >> 2))) : one, isNear);
        const chance = mul<f32>(mul<f32>(weight, inverse), exp<f32>(mul<f32>(sub<f32>(splat<f32>(least), square), splat<f32>(0.5))));
        const growth = div<f32>(add<f32>(mul<f32>(splat<f32>(1 - A), root), mul<f32>(splat<f32>(A), x)), mul<f32>(x, root));
        chances = add<f32>(chances, chance);
        slope = f32x4.neg(mul<f32>(chance, add<f32>(one, mul<f32>(growth, inverse))));
        weighed++;
      }
      v128.store(squares + 4 * j, slope);
    }
    sum += laneSum<f32>(chances);
    for (let axis = SCRATCH, end = SCRATCH + pulls; axis < end; axis += row) {
      const own = v128.load32_splat(axis + 4 * i);
      let ownPull = splat<f32>(0);
      for (let at: usize = 0; at < usize(4 * i); at += VECTOR) {
        const pull = mul<f32>(v128.load(squares + at), sub<f32>(v128.load(axis + at), own));
        ownPull = sub<f32>(ownPull, pull);
        addTo<f32>(axis + pulls + at, pull);
      }
      store<f32>(axis + pulls + 4 * i, f32(laneSum<f32>(ownPull)));
    }
  }
  for (let point = 0; point < size; point++) {
    for (let axis = 0; axis < dimension; axis++)
      store<f64>(coordinate(PULLS, point, axis), (scale * load<f32>(SCRATCH + pulls + row * axis + 4 * point)) / sum);
  }
  countWork(0.15 * size * size * dimension + 8 * f64(weighed));
  return Math.log((2 * sum) / (sqrt(2 * Math.PI) * size * max(1, bits))) - 0.5 * least;
}
