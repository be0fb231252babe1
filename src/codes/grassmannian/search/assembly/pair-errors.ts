// The union bound of ../../union-bound.ts in double precision, with each pair's weight in `pairValues`.
import { laneSum, mulAdd, splat } from "../../../../common/assembly/lanes";
import { blockBytes, lineBytes, pairValues } from "./layout";
import { addGradient, innerProducts, normalise, squaresOf, throughLengths, weighRow } from "./tiles";

/** Two equal lines have an infinite slope, and a bound may be too small for a double. */
const LEAST_SEPARATION = 1e-15;
const LEAST_BOUND = 1e-300;

/** C(N − 1 + k, k), for each k below the N receivers, which are at most 64. */
const BINOMIALS = memory.data(8 * 64);
let receivers = 0;
let gain: f64 = 0;

export function setLink(receiverCount: i32, pairGain: f64): void {
  receivers = receiverCount;
  gain = pairGain;
  for (let k = 0, binomial: f64 = 1; k < receivers; k++, binomial *= f64(receivers - 1 + k) / k)
    store<f64>(BINOMIALS + 8 * k, binomial);
}

/** The logarithm of the bound, and its gradient. */
export function logBound(x: usize, gradient: usize): f64 {
  const one = splat<f64>(1);
  const half = splat<f64>(0.5);
  normalise<f64>(x);
  memory.fill(gradient, 0, lineBytes + 32);
  let sum = splat<f64>(0);
  for (let first: usize = 0, weights = pairValues; first < lineBytes; first += blockBytes)
    for (let second = first; second < lineBytes; second += blockBytes) {
      innerProducts<f64>(first, second);
      for (let row = 0; row < 2; row++, weights += 16) {
        const separation = f64x2.pmax(f64x2.sub(one, squaresOf<f64>(row)), splat<f64>(LEAST_SEPARATION));
        const a = f64x2.mul(splat<f64>(gain), separation);
        const rest = f64x2.div(one, f64x2.add(one, a));
        const m = f64x2.sqrt(f64x2.mul(a, rest));
        const right = mulAdd<f64>(half, m, half);
        // (1 − m)/2, without the cancellation.
        const wrong = f64x2.div(f64x2.mul(splat<f64>(0.25), rest), right);
        let series = splat<f64>(0);
        let term = f64x2.pmax(splat<f64>(0), v128.load(weights));
        let slope = term;
        for (let k = receivers - 1; k >= 0; k--) {
          series = mulAdd<f64>(series, right, v128.load_splat<f64>(BINOMIALS + 8 * k));
          term = f64x2.mul(term, wrong);
          slope = f64x2.mul(slope, f64x2.mul(wrong, right));
        }
        sum = mulAdd<f64>(term, series, sum);
        weighRow<f64>(row, f64x2.div(f64x2.mul(slope, rest), m));
      }
      addGradient<f64>(gradient, first, second);
    }
  const bound = max(laneSum<f64>(sum), LEAST_BOUND);
  // A pair's chance has the derivative (2N − 1)·C(2N − 2, N − 1)·gain·(wrong·right)^N·rest/m by g.
  const factor = (2 * receivers - 1) * load<f64>(BINOMIALS + 8 * (receivers - 1));
  throughLengths<f64>(gradient, 2 * factor * gain);
  for (let at = gradient; at < gradient + lineBytes; at += 16) v128.store(at, f64x2.div(v128.load(at), splat<f64>(bound)));
  return Math.log(bound);
}
