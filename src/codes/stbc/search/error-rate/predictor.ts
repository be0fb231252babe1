import type { Random } from "../../../../math/random.js";
import type { ChannelModel } from "../../../../sim/channels/model.js";
import { type DifferenceRequest, differenceCount } from "../../../../sim/prediction/differences.js";
import type { Measure } from "../../../../sim/statistics/curve.js";
import type { CodeShape } from "./shape.js";

/** A smooth function of a code's entries that rises and falls with its error rate on one link. */
export interface Predictor {
  /** Whether `estimate` is `value` itself, and not a random sample of its terms. */
  readonly isExact: boolean;
  /** Multiplications in one `estimate`. */
  readonly work: number;
  /** It depends on the entries alone: where terms are sampled, they are always the same ones. */
  value(entries: Float64Array): number;
  /** An unbiased estimate of the value. It writes that estimate's gradient. */
  estimate(entries: Float64Array, gradient: Float64Array, random: Random): number;
}

/** What a predictor needs to know of the link. */
export interface PredictedLink {
  readonly channel: ChannelModel;
  /** Linear, with the error of the channel's estimate counted as noise. */
  readonly snr: number;
  readonly measure: Measure;
  readonly detector: string;
  /** Whether the detector's soft output goes to an outer code. */
  readonly isCoded: boolean;
}

/** Whether a unitary mixing of the transmit antennas leaves the channel as it is. */
export function isIsotropic({ kind, mean, transmit }: ChannelModel): boolean {
  const isZero = ([re, im]: readonly number[]): boolean => re === 0 && im === 0;
  return (
    kind === "gaussian" &&
    mean.flat().every(isZero) &&
    transmit.every((row, i) => row.every((entry, j) => i === j || isZero(entry)))
  );
}

/** Multiplications in one sampled estimate, and in one value. They take about 0.2 and 20 ms. */
export const WORK = { estimate: 1.5e6, value: 1.5e8 } as const;

/** The number of samples that `work` pays for, within limits. */
export function affordable(work: number, workPerSample: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, Math.floor(work / workPerSample)));
}

/** The differences in `units` of the code's units, and the errors that each counts for. */
export function differenceRequest(shape: CodeShape, link: PredictedLink, units: number): DifferenceRequest {
  const { slots, antennas, components, slips, bits } = shape;
  const rank = Math.min(slots, antennas);
  const gain = (link.snr * slots) / (4 * components.length * rank);
  // The worst differences of each energy have lost some rank, and they make up much of the bound.
  const diversity = Math.min(6, 0.75 * rank * link.channel.receivers);
  return {
    slips,
    units,
    errors: (wrong) => (link.measure === "ber" ? wrong / bits : 1),
    likelihood: (energy) => ((1 + gain * slips[0].energy) / (1 + gain * energy)) ** diversity,
  };
}

export const fitsWhole = ({ slips, units, isListed }: DifferenceRequest, most: number): boolean =>
  isListed || differenceCount(slips, units) <= most;

/**
 * Makes one fixed sample of differences serve as a fresh one at every call. Exchanging two units of a group, or
 * changing a unit's sign, maps the set of all differences to itself, so the code is shuffled in the sample's place.
 */
export function withShuffledUnits(
  shape: CodeShape,
  groups: readonly (readonly number[])[],
  estimate: Predictor["estimate"],
): Predictor["estimate"] {
  const length = shape.unitWidth * shape.matrixLength;
  const [shuffled, slopes] = [0, 1].map(() => new Float64Array(shape.units * length));
  return (entries, gradient, random) => {
    const moves = groups.flatMap((units) =>
      random
        .shuffle([...units])
        .map((from, i) => ({ from: from * length, to: units[i] * length, sign: 1 - 2 * random.below(2) })),
    );
    for (const { from, to, sign } of moves)
      for (let i = 0; i < length; i++) shuffled[to + i] = sign * entries[from + i];
    const value = estimate(shuffled, slopes, random);
    for (const { from, to, sign } of moves)
      for (let i = 0; i < length; i++) gradient[from + i] = sign * slopes[to + i];
    return value;
  };
}
