import { dot, range, sum } from "../../math/arrays.js";
import type { Unit } from "../constellation.js";

/** Noise is summed on a grid of this many steps to each side, out to four standard deviations. */
const GRID = { 1: 24, 2: 7 } as const;
/** Of a larger constellation, this many points stand for those that are sent. */
const MOST_SENT = { 1: 64, 2: 8 } as const;

/**
 * The share of a bit's information that is lost when the receiver weighs each bit of a label alone, as it does for
 * an outer code: 1 less the generalised mutual information a bit. The noise has the variance 1/`snr` in each component.
 */
export function lostInformation(points: Unit["points"], snr: number): number {
  const width = points[0].length as 1 | 2;
  const bits = Math.log2(points.length);
  const axis = range(2 * GRID[width] + 1).map((step) => 4 * (step / GRID[width] - 1));
  const noises = width === 1 ? axis.map((x) => [x]) : axis.flatMap((x) => axis.map((y) => [x, y]));
  const count = Math.min(points.length, MOST_SENT[width]);
  let [lost, total] = [0, 0];
  // An odd multiplier visits labels with all kinds of low bits.
  for (const sent of range(count).map((i) => (i * 37) % points.length)) {
    const offsets = points.map((point) =>
      point.map((value, i) => (points[sent][i] - value) * Math.sqrt(snr)),
    );
    for (const noise of noises) {
      const agreeing = new Float64Array(bits);
      let all = 0;
      for (const [label, offset] of offsets.entries()) {
        const likelihood = Math.exp(-dot(offset, offset) / 2 - dot(offset, noise));
        all += likelihood;
        for (let bit = 0; bit < bits; bit++) if (!(((label ^ sent) >> bit) & 1)) agreeing[bit] += likelihood;
      }
      const density = Math.exp(-dot(noise, noise) / 2);
      lost += density * sum(agreeing.map((own) => Math.log2(all / own)));
      total += density;
    }
  }
  return lost / total / bits;
}

const FIT_SWEEPS = 3000;
/** Losses well below this are fitted by their size and no longer by their ratio. */
const SMALL_LOSS = 0.02;

/** `lostInformation` as Σ weight · exp(−rate · snr), by least squares with no negative weight. `nearest` is d_min². */
export function fitLostInformation(
  points: Unit["points"],
  nearest: number,
): { weight: number; rate: number }[] {
  const doublings = Math.ceil(Math.log2(32 / nearest));
  const rates = range(doublings + 1).map((step) => (nearest / 8) * 2 ** step);
  const snrs = range(2 * doublings + 12).map((step) => 64 / nearest / 2 ** (step / 2));
  const losses = snrs.map((snr) => lostInformation(points, snr));
  const columns = rates.map((rate) => snrs.map((snr, i) => Math.exp(-rate * snr) / (losses[i] + SMALL_LOSS)));
  const residual = losses.map((loss) => loss / (loss + SMALL_LOSS));
  const weights = rates.map(() => 0);
  for (let sweep = 0; sweep < FIT_SWEEPS; sweep++) {
    for (const [j, column] of columns.entries()) {
      const change = Math.max(-weights[j], dot(column, residual) / dot(column, column));
      weights[j] += change;
      for (let i = 0; i < residual.length; i++) residual[i] -= change * column[i];
    }
  }
  return rates.map((rate, j) => ({ weight: weights[j], rate })).filter(({ weight }) => weight > 0);
}
