// The union bound of ../../union-bound.ts, with each pair's weight in `pairValues`.
//
// With a = gain·(1 − g) and r = √(a(1 + a)), a pair's `wrong` is 1/(2(1 + a + r)). In single precision its powers are
// taken times 4(1 + gain), which keeps them from about 1 to 1e6 each, so that a few receivers fit.
import { laneSum, mulAdd, splat } from "../../../../common/assembly/lanes";
import { blockBytes, lanes, lineBytes, pairValues } from "./layout";
import { addGradient, innerProducts, normalise, squaresOf, throughLengths, weighRow } from "./tiles";

/** C(N − 1 + k, k), for each k below the N receivers, which are at most 64. */
const BINOMIALS = memory.data(8 * 64, 8);
let receivers = 0;
let gain: f64 = 0;

export function setBlockFading<T>(receiverCount: i32, pairGain: f64): void {
  receivers = receiverCount;
  gain = pairGain;
  for (let k = 0, binomial: f64 = 1; k < receivers; k++, binomial *= f64(receivers - 1 + k) / k)
    store<T>(BINOMIALS + 8 * k, <T>binomial);
}

/** The logarithm of the bound, and its gradient. */
export function logBound<T>(x: usize, gradient: usize): f64 {
  const zero = splat<T>(0);
  const one = splat<T>(1);
  // Two equal lines would have an infinite slope.
  const leastSeparation = splat<T>(sizeof<T>() == 4 ? 1e-6 : 1e-15);
  const scale = sizeof<T>() == 4 ? 4 * (1 + gain) : 1;
  const scales = splat<T>(scale);
  const gains = splat<T>(gain);
  normalise<T>(x);
  memory.fill(gradient, 0, lineBytes + 32);
  let total: f64 = 1e-300;
  for (let first: usize = 0, weights = pairValues; first < lineBytes; first += blockBytes) {
    let sum = zero;
    for (let second = first; second < lineBytes; second += blockBytes) {
      innerProducts<T>(first, second);
      for (let row = 0; row < lanes<T>(); row++, weights += 16) {
        const a = v128.mul<T>(gains, v128.pmax<T>(v128.sub<T>(one, squaresOf<T>(row)), leastSeparation));
        const r = v128.sqrt<T>(mulAdd<T>(a, a, a));
        const whole = v128.add<T>(v128.add<T>(one, a), r);
        // One division gives both 1/whole and 1/r.
        const inverse = v128.div<T>(splat<T>(0.5), v128.mul<T>(whole, r));
        const wrong = v128.mul<T>(inverse, r);
        const right = v128.sub<T>(one, wrong);
        const scaledWrong = v128.mul<T>(scales, wrong);
        let series = zero;
        let term = v128.pmax<T>(zero, v128.load(weights));
        let slope = v128.mul<T>(v128.mul<T>(inverse, whole), gains);
        for (let k = receivers - 1; k >= 0; k--) {
          series = mulAdd<T>(series, right, v128.load_splat<T>(BINOMIALS + 8 * k));
          term = v128.mul<T>(term, scaledWrong);
          slope = v128.mul<T>(slope, right);
        }
        sum = mulAdd<T>(term, series, sum);
        weighRow<T>(row, v128.mul<T>(term, slope));
      }
      addGradient<T>(gradient, first, second);
    }
    total += laneSum<T>(sum);
  }
  // A pair's chance has the derivative (2N − 1)·C(2N − 2, N − 1)·(wrong·right)^N·gain/r by g, and `slope` holds half of gain/r.
  throughLengths<T>(gradient, 4 * (2 * receivers - 1) * f64(load<T>(BINOMIALS + 8 * (receivers - 1))));
  for (let at = gradient; at < gradient + lineBytes; at += 16) v128.store(at, v128.div<T>(v128.load(at), splat<T>(total)));
  return Math.log(total) - receivers * Math.log(scale);
}
