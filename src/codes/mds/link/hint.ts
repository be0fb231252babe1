import { range } from "../../../math/arrays.js";
import type { Burst } from "../../../sim/channels/channel.js";
import { leastDistance } from "../../../sim/constellation.js";
import type { Signal } from "../../../sim/kernels/draws.js";

/** A lead below this share of the signal's energy could be lost to rounding. */
const LEAST_LEAD = 1e-9;

/** Proves without a search that a word is the ML one, where the noise is too small to reach any other. */
export class HintProof {
  private readonly spacing: number;
  private readonly peak: number;
  /** The fewest channels on which two codewords differ. */
  private readonly fewestChanges: number;
  private readonly costs: Float64Array;

  constructor(
    private readonly codebook: readonly Uint16Array[],
    private readonly points: Signal,
  ) {
    const pairs = range(points.re.length).map((label) => [points.re[label], points.im[label]] as const);
    this.spacing = leastDistance(pairs);
    this.peak = Math.max(...pairs.map(([re, im]) => re * re + im * im));
    this.costs = new Float64Array(codebook.length);
    // The labels are linear in the bits, so the distances from the zero word are all that there are.
    this.fewestChanges = codebook.length;
    for (let word = 1; word < codebook[0].length; word++) {
      let changes = 0;
      for (const labels of codebook) changes += Math.min(1, labels[word]);
      this.fewestChanges = Math.min(this.fewestChanges, changes);
    }
  }

  holds({ gains, received }: Burst, start: number, word: number): boolean {
    const { codebook, costs, points } = this;
    let energy = 0;
    for (let channel = 0, at = start; channel < costs.length; channel++, at++) {
      const label = codebook[channel][word];
      const hr = gains.re[at];
      const hi = gains.im[at];
      const nr = received.re[at] - (hr * points.re[label] - hi * points.im[label]);
      const ni = received.im[at] - (hr * points.im[label] + hi * points.re[label]);
      const power = hr * hr + hi * hi;
      const noise = nr * nr + ni * ni;
      energy += power * this.peak + noise;
      // Any other point lies at least this far from what was received. The costs are kept in rising order.
      const gap = Math.max(0, Math.sqrt(power) * this.spacing - Math.sqrt(noise));
      let cost = gap * gap - noise;
      for (let i = 0; i < channel; i++) {
        const earlier = costs[i];
        costs[i] = Math.min(earlier, cost);
        cost = Math.max(earlier, cost);
      }
      costs[channel] = cost;
    }
    let lead = 0;
    for (let i = 0; i < costs.length; i++) lead += i < this.fewestChanges ? costs[i] : Math.min(0, costs[i]);
    return lead > LEAST_LEAD * energy;
  }
}
