import { dot, range, sum } from "../../math/arrays.js";
import type { Random } from "../../math/random.js";
import { drawBits } from "../kernels/draws.js";
import type { SoftChannel } from "../link.js";

/** LLRs are counted in bins of 1/8, out to ±64. Beyond that a wrong one is as good as never seen. */
const BINS_PER_UNIT = 8;
const MIDDLE = 64 * BINS_PER_UNIT;
/** A detector that ignores interference gives LLRs that are too large, and one of these makes up for it. */
const SCALES = [1, 0.8, 0.6, 0.45, 0.3, 0.15];
/** The bits are split into this many runs, whose spread gives the variance. */
const RUNS = 32;

let losses: number[][] | undefined;

/** For each scale, the bits of information that an LLR of each bin fails to give. */
function lossTables(): number[][] {
  losses ??= SCALES.map((scale) =>
    range(2 * MIDDLE + 1).map((bin) => Math.log2(1 + Math.exp((scale * (MIDDLE - bin)) / BINS_PER_UNIT))),
  );
  return losses;
}

/** The bits that `measureInformation` sends when it is asked for `bits`. */
export function wholeRuns({ blockBits }: SoftChannel, bits: number): number {
  return RUNS * blockBits * Math.max(2, Math.floor(bits / RUNS / blockBits));
}

/**
 * The generalised mutual information of a bit and its LLR L, which is 1 − E log₂(1 + e^(−sL)) for a sent 0, at the
 * best scale s. A long code behind an interleaver works where this passes a value of its own, whatever the inner link.
 */
export function measureInformation(
  channel: SoftChannel,
  bits: number,
  noiseVariance: number,
  random: Random,
): { value: number; variance: number } {
  const sent = new Uint8Array(wholeRuns(channel, bits));
  const llrs = new Float32Array(sent.length);
  drawBits(sent, random);
  channel.pass(sent, llrs, noiseVariance, random);
  const length = sent.length / RUNS;
  const histograms = range(RUNS).map((run) => {
    const counts = new Float64Array(2 * MIDDLE + 1);
    for (let i = run * length; i < (run + 1) * length; i++) {
      const bin = Math.round(BINS_PER_UNIT * (1 - 2 * sent[i]) * llrs[i]);
      counts[MIDDLE + Math.max(-MIDDLE, Math.min(MIDDLE, bin))]++;
    }
    return counts;
  });
  const [best] = lossTables()
    .map((table) => histograms.map((counts) => 1 - dot(counts, table) / length))
    .sort((a, b) => sum(b) - sum(a));
  const value = sum(best) / RUNS;
  return { value, variance: sum(best.map((each) => (each - value) ** 2)) / (RUNS - 1) / RUNS };
}
