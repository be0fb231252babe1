// L-BFGS (Nocedal 1980) on variables of type T, which is f32 or f64.
//
// A vector of variables takes a multiple of 32 bytes, and spare places hold 0 in the variables and the gradient.
// The scratch memory holds such vectors: the gradient, the step, a trial point and its gradient, and then a ring of
// moves, each followed by the change of the gradient. Two doubles for each place of the ring come last.
import { laneSum, mulAdd, splat } from "./lanes";

/** Returns f(x), and overwrites the gradient. */
export type Differentiable = (x: usize, gradient: usize) => f64;

const SUFFICIENT_DECREASE = 1e-4;
const MOST_SHORTENINGS = 12;

let bytes: usize = 0;
let scratch: usize = 0;
let capacity = 0;
let stored = 0;
let newest = 0;
/** The guess at the inverse curvature, in directions that the ring knows nothing of. */
let inverseCurvature: f64 = 1;

/** Takes the memory from `start` for vectors of `vectorBytes` and a ring of `moves`, and returns where it ends. */
export function layOutDescent(start: usize, vectorBytes: usize, moves: i32): usize {
  scratch = start;
  bytes = vectorBytes;
  capacity = moves;
  return start + (4 + 2 * moves) * bytes + 16 * moves;
}

/** Forgets the curvature that earlier descents learned. The next step is `firstStep` times the gradient. */
export function forgetCurvature(firstStep: f64): void {
  stored = 0;
  newest = 0;
  inverseCurvature = firstStep;
}

/** The place in the ring of the move made `age` moves before the latest. */
@inline function placeOf(age: i32): i32 {
  return newest >= age ? newest - age : newest - age + capacity;
}

@inline function moveAt(place: i32): usize {
  return scratch + (4 + 2 * place) * bytes;
}

/** Holds 1/(move · change), and then the weight of the two-loop recursion. */
@inline function notesAt(place: i32): usize {
  return moveAt(capacity) + 16 * place;
}

/** Sets out = keep·first + add·second, and returns out · other. One pass does both, since memory sets the pace. */
function combine<T>(out: usize, keep: f64, first: usize, add: f64, second: usize, other: usize): f64 {
  const a = splat<T>(keep);
  const b = splat<T>(add);
  let even = splat<T>(0);
  let odd = even;
  for (let at: usize = 0, end = bytes; at < end; at += 32) {
    const low = mulAdd<T>(a, v128.load(first + at), v128.mul<T>(b, v128.load(second + at)));
    const high = mulAdd<T>(a, v128.load(first + at, 16), v128.mul<T>(b, v128.load(second + at, 16)));
    v128.store(out + at, low);
    v128.store(out + at, high, 16);
    even = mulAdd<T>(low, v128.load(other + at), even);
    odd = mulAdd<T>(high, v128.load(other + at, 16), odd);
  }
  return laneSum<T>(v128.add<T>(even, odd));
}

function dot<T>(first: usize, second: usize): f64 {
  let even = splat<T>(0);
  let odd = even;
  for (let at: usize = 0, end = bytes; at < end; at += 32) {
    even = mulAdd<T>(v128.load(first + at), v128.load(second + at), even);
    odd = mulAdd<T>(v128.load(first + at, 16), v128.load(second + at, 16), odd);
  }
  return laneSum<T>(v128.add<T>(even, odd));
}

/** The two-loop recursion. It writes the step, which is to be subtracted, and returns step · gradient. */
function findStep<T>(step: usize, gradient: usize): f64 {
  if (stored == 0) return combine<T>(step, inverseCurvature, gradient, 0, gradient, gradient);
  let product = dot<T>(gradient, moveAt(newest));
  for (let age = 0; age < stored; age++) {
    const place = placeOf(age);
    const change = moveAt(place) + bytes;
    const weight = product * load<f64>(notesAt(place));
    store<f64>(notesAt(place), weight, 8);
    const isOldest = age == stored - 1;
    const scale = isOldest ? inverseCurvature : 1;
    const next = isOldest ? change : moveAt(placeOf(age + 1));
    product = combine<T>(step, scale, age == 0 ? gradient : step, -scale * weight, change, next);
  }
  for (let age = stored - 1; age >= 0; age--) {
    const place = placeOf(age);
    const weight = load<f64>(notesAt(place), 8) - product * load<f64>(notesAt(place));
    product = combine<T>(step, 1, step, weight, moveAt(place), age == 0 ? gradient : moveAt(placeOf(age - 1)) + bytes);
  }
  return product;
}

/** Adds a move to the ring. One that shows no upward curvature is left out, and the next step is made longer. */
function remember<T>(from: usize, to: usize, gradient: usize, newGradient: usize): void {
  const place = newest + 1 == capacity ? 0 : newest + 1;
  const move = moveAt(place);
  const change = move + bytes;
  const squaredChange = combine<T>(change, 1, newGradient, -1, gradient, change);
  const product = combine<T>(move, 1, to, -1, from, change);
  if (product > 0 && squaredChange > 0) {
    store<f64>(notesAt(place), 1 / product);
    inverseCurvature = product / squaredChange;
    newest = place;
    stored = min(stored + 1, capacity);
  } else {
    stored = min(stored, capacity - 1);
    inverseCurvature *= 2;
  }
}

/**
 * Moves `x` downhill until the gradient is shorter than `flat`, no step helps, or `budget` evaluations are used.
 * Returns those used. `noise` is the rounding error of f: within it, the gradient alone judges a step.
 */
export function minimise<T>(f: Differentiable, x: usize, budget: i32, flat: f64, noise: f64): i32 {
  let gradient = scratch;
  const step = scratch + bytes;
  let point = x;
  let trial = scratch + 2 * bytes;
  let trialGradient = scratch + 3 * bytes;
  let value = f(point, gradient);
  let used = 1;
  while (used < budget && dot<T>(gradient, gradient) > flat * flat) {
    const slope = findStep<T>(step, gradient);
    let isAccepted = false;
    for (let length: f64 = 1, tries = 0; slope > 0 && !isAccepted && tries < MOST_SHORTENINGS && used < budget; tries++) {
      combine<T>(trial, 1, point, -length, step, step);
      const fall = value - f(trial, trialGradient);
      used++;
      isAccepted =
        fall > SUFFICIENT_DECREASE * length * slope || (fall >= -noise && dot<T>(step, trialGradient) > -0.9 * slope);
      if (isAccepted) value -= fall;
      else {
        // The bottom of the parabola through both values and the first slope. It is NaN where f was.
        const share = (0.5 * length * slope) / (length * slope - fall);
        length *= share > 0.1 ? min(share, 0.5) : 0.1;
      }
    }
    if (!isAccepted) {
      if (stored == 0) break;
      stored = 0;
      continue;
    }
    remember<T>(point, trial, gradient, trialGradient);
    const oldPoint = point;
    const oldGradient = gradient;
    point = trial;
    gradient = trialGradient;
    trial = oldPoint;
    trialGradient = oldGradient;
  }
  if (point != x) memory.copy(x, point, bytes);
  return used;
}
