export type Interval = readonly [low: number, high: number];

const TAIL = 0.025;
const NORMAL_QUANTILE = 1.959963984540054;
/** Beyond this shape the library's gamma quantile may fail to converge, and the one below has six digits. */
const MOST_EXACT_EVENTS = 2000;
/** With an effective count below this, the limit is within 1e-30 of 0 or 1, and the library may underflow. */
const LEAST_EVENTS = 0.05;

/** Wilson and Hilferty's form, at `z` standard normal deviations. */
function gammaQuantile(shape: number, z: number): number {
  return shape * (1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape))) ** 3;
}

/** The Clopper–Pearson 95% interval. `successes` and `trials` may be effective counts, and not whole. */
export type BinomialInterval = (successes: number, trials: number) => Interval;

/** The special functions are a WebAssembly module of 0.8 MB, so they load when first needed. */
export async function loadBinomialInterval(): Promise<BinomialInterval> {
  const { default: cephes } = await import("cephes");
  await cephes.compiled;
  const { incbi, igami } = cephes;
  return (successes, trials) => {
    // For rare events in so many trials the beta quantile loses digits, and its Poisson limit has them all.
    if (trials > 1e9 && successes < 1e-5 * trials) {
      if (successes > MOST_EXACT_EVENTS)
        return [
          gammaQuantile(successes, -NORMAL_QUANTILE) / trials,
          gammaQuantile(successes + 1, NORMAL_QUANTILE) / trials,
        ];
      return [
        successes > LEAST_EVENTS ? igami(successes, 1 - TAIL) / trials : 0,
        igami(successes + 1, TAIL) / trials,
      ];
    }
    const failures = trials - successes;
    return [
      successes > LEAST_EVENTS ? incbi(successes, failures + 1, TAIL) : 0,
      failures > LEAST_EVENTS ? incbi(successes + 1, failures, 1 - TAIL) : 1,
    ];
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function decibels(ratio: number): number {
  return 10 * Math.log10(ratio);
}

export function fromDecibels(db: number): number {
  return 10 ** (db / 10);
}
