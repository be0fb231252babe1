// The distances between two subsets of points in R⁴, two pairs at a time. ../classes.ts describes their use.
//
// A point is four doubles. The second subset is first turned, and laid out with an array for each axis.
import { heapStart, reserve } from "../../../../common/assembly/kit";

/** In bytes: of one axis of a subset, in whole vectors, and of a subset. */
let axisBytes: usize = 0;
let subsetBytes: usize = 0;
let turned: usize = 0;
/** For the first subset and then for the turned one, by points. */
let slopes: usize = 0;
let points: usize = 0;

/** Lays out the memory for subsets whose size is a power of two, and returns the address of the points. */
export function prepare(subsets: i32, size: i32): usize {
  axisBytes = max(16, 8 * size);
  subsetBytes = 32 * size;
  turned = heapStart();
  slopes = turned + 4 * axisBytes;
  points = slopes + 2 * subsetBytes;
  reserve(points + subsets * subsetBytes);
  // The spare lane beside a lone point is out of reach.
  for (let axis = 0; axis < 4; axis++) store<f64>(turned + axis * axisBytes, Infinity, 8);
  return points;
}

export function slopesAddress(): usize {
  return slopes;
}

/** Coordinate i of a turned point is coordinate `(turn >> 3i) & 3`, negated where the next bit is set. */
function turnSubset(subset: i32, turn: i32): void {
  for (let axis = 0; axis < 4; axis++, turn >>= 3) {
    const sign: f64 = turn & 4 ? -1 : 1;
    const from = points + subset * subsetBytes + 8 * (turn & 3);
    const to = turned + axis * axisBytes;
    for (let at: usize = 0, end = subsetBytes / 4; at < end; at += 8) store<f64>(to + at, sign * load<f64>(from + 4 * at));
  }
}

@inline function squareOf(own: v128, at: usize): v128 {
  const gap = f64x2.sub(own, v128.load(at));
  return f64x2.mul(gap, gap);
}

@inline function squaresOf(a: v128, b: v128, c: v128, d: v128, at: usize, next: usize): v128 {
  return f64x2.add(f64x2.add(squareOf(a, at), squareOf(b, at + next)), f64x2.add(squareOf(c, at + 2 * next), squareOf(d, at + 3 * next)));
}

/** The least squared distance. Between a subset and itself, as `isParallel` says, no point meets itself. */
export function least(first: i32, second: i32, turn: i32, isParallel: bool): f64 {
  turnSubset(second, turn);
  const next = axisBytes;
  let found = f64x2.splat(Infinity);
  for (let own = points + first * subsetBytes, twin = turned, end = turned + next; twin < turned + subsetBytes / 4; own += 32, twin += 8) {
    const a = v128.load64_splat(own), b = v128.load64_splat(own, 8), c = v128.load64_splat(own, 16), d = v128.load64_splat(own, 24);
    // A pair counts once, so a point that has had its turn can be sent away for good.
    if (isParallel) store<f64>(twin, Infinity);
    for (let at = turned; at < end; at += 16) found = f64x2.pmin(found, squaresOf(a, b, c, d, at, next));
  }
  return min(f64x2.extract_lane(found, 0), f64x2.extract_lane(found, 1));
}

/** Σ exp(β(shortest − d²)) over the pairs with d² under `reach`. `slopes` gets the same sum of the gradients of d²/2. */
export function softSum(first: i32, second: i32, turn: i32, isParallel: bool, beta: f64, shortest: f64, reach: f64): f64 {
  turnSubset(second, turn);
  memory.fill(slopes, 0, 2 * subsetBytes);
  const next = axisBytes;
  const reaches = f64x2.splat(reach);
  let total: f64 = 0;
  for (let own = points + first * subsetBytes, twin = turned, end = turned + next; twin < turned + subsetBytes / 4; own += 32, twin += 8) {
    const a = v128.load64_splat(own), b = v128.load64_splat(own, 8), c = v128.load64_splat(own, 16), d = v128.load64_splat(own, 24);
    const ownSlopes = slopes + 4 * (twin - turned);
    if (isParallel) store<f64>(twin, Infinity);
    // Few pairs are near, so a run of 64 is sifted into bits before any is weighed.
    for (let run = turned; run < end; run += 512) {
      let near: u64 = 0;
      for (let at = run, last = min(end, run + 512); at < last; at += 16)
        near |= u64(i64x2.bitmask(f64x2.lt(squaresOf(a, b, c, d, at, next), reaches))) << ((at - run) >> 3);
      for (; near != 0; near &= near - 1) {
        const at = run + 8 * usize(ctz(near));
        const front = f64x2.sub(v128.load(own), v128.load64_lane(at + next, v128.load64_zero(at), 1));
        const back = f64x2.sub(v128.load(own, 16), v128.load64_lane(at + 3 * next, v128.load64_zero(at + 2 * next), 1));
        const squares = f64x2.add(f64x2.mul(front, front), f64x2.mul(back, back));
        const weight = (isParallel ? 2 : 1) * Math.exp(beta * (shortest - f64x2.extract_lane(squares, 0) - f64x2.extract_lane(squares, 1)));
        total += weight;
        pull(ownSlopes, front, back, weight);
        pull(slopes + subsetBytes + 4 * (at - turned), front, back, -weight);
      }
    }
  }
  return total;
}

@inline function pull(slope: usize, front: v128, back: v128, weight: f64): void {
  const weights = f64x2.splat(weight);
  v128.store(slope, f64x2.add(v128.load(slope), f64x2.mul(weights, front)));
  v128.store(slope, f64x2.add(v128.load(slope, 16), f64x2.mul(weights, back)), 16);
}
