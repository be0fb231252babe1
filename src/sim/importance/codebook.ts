import { range } from "../../math/arrays.js";
import { writeBits } from "../../math/bits.js";
import type { ChannelModel } from "../channels/model.js";
import { createSignal, type Signal } from "../kernels/draws.js";
import type { Modem } from "../modem-contract.js";
import { crossGram } from "./gram.js";
import { FadeTilt } from "./tilt.js";
import type { Uses, UsesProposal } from "./uses.js";

/** A word with a smaller union bound gets no aim, since its densities would underflow. */
const LEAST_TOTAL = 1e-200;

/** Pairwise errors as in `pairwise.ts`, for a code that is not linear, and is small enough to list. */
export class CodebookErrors {
  /** Use u of word w is at [w · uses + u]. */
  private readonly words: Signal;
  /** The same, as indices into `points`, which has each point once. */
  private readonly indices: Int32Array;
  private readonly points: [re: number, im: number][] = [];
  private readonly length: number;
  /** The union bound for the word that was last weighed, summed up to each other word. */
  private readonly running: Float64Array;

  constructor(
    modem: Modem,
    private readonly channel: ChannelModel,
  ) {
    const count = 2 ** modem.bits;
    const bits = new Uint8Array(count * modem.bits);
    for (let word = 0; word < count; word++) writeBits(bits, word * modem.bits, modem.bits, word);
    this.length = modem.uses;
    this.words = createSignal(count * modem.uses);
    modem.modulate(bits, this.words);
    const known = new Map<string, number>();
    this.indices = Int32Array.from(this.words.re, (re, at) => {
      const key = `${re} ${this.words.im[at]}`;
      const index = known.get(key) ?? this.points.push([re, this.words.im[at]]) - 1;
      known.set(key, index);
      return index;
    });
    this.running = new Float64Array(count);
  }

  at(noiseVariance: number): UsesProposal {
    const { channel, length, points, running } = this;
    const peak = points.reduce((most, [re, im]) => Math.max(most, re * re + im * im), 0);
    const strength = 1 / (4 * (noiseVariance + channel.estimationError * peak));
    const tilt = new FadeTilt(channel);
    const gram = crossGram(tilt.widen([[[1, 0]]]), tilt.widen([[[1, 0]]]));
    const massesFrom = new Map<number, Float64Array>();
    const masses = (from: number): Float64Array => {
      const [re, im] = points[from];
      const row =
        massesFrom.get(from) ??
        Float64Array.from(points, ([x, y]) =>
          Math.exp(tilt.aim(gram, strength * ((x - re) ** 2 + (y - im) ** 2))),
        );
      massesFrom.set(from, row);
      return row;
    };
    const totals = new Float64Array(running.length);
    const gap = new Float64Array(2 * length);

    return {
      draw: (uses, first, sent) => {
        totals[sent] = this.weigh(sent, masses);
        if (totals[sent] < LEAST_TOTAL) {
          for (let use = 0; use < length; use++) uses.draw(first + use);
          return sent;
        }
        const { random } = uses.draws;
        const target = (random.uniform() + random.uniform() * 2 ** -32) * totals[sent];
        let aim = 0;
        while (aim < running.length - 1 && running[aim] <= target) aim++;
        for (let use = 0; use < length; use++) {
          const [re, im] = this.difference(sent, aim, use);
          tilt.aim(gram, strength * (re * re + im * im));
          uses.draw(first + use, tilt);
        }
        const pull = this.findGap(gap, uses, first, sent, aim);
        for (let i = 0; i < gap.length; i++)
          uses.noises[2 * first + i] += pull * gap[i] * uses.deviations[first + (i >> 1)];
        return aim;
      },

      ratio: (uses, first, sent, decided) => {
        totals[sent] ||= this.weigh(sent, masses);
        if (totals[sent] < LEAST_TOTAL) return 0;
        const pull = this.findGap(gap, uses, first, sent, decided);
        let logRatio = 0;
        for (let i = 0; i < gap.length; i++) {
          const noise = uses.noises[2 * first + i] * uses.deviations[first + (i >> 1)];
          logRatio += 2 * pull * noise * gap[i] - (strength + pull / 2) * gap[i] ** 2;
        }
        return Math.exp(logRatio) / totals[sent];
      },
    };
  }

  /** Fills `running`, and returns its end. A word's term is the product of those of its uses. */
  private weigh(sent: number, masses: (from: number) => Float64Array): number {
    const { indices, length, running } = this;
    const rows = range(length).map((use) => masses(indices[sent * length + use]));
    let total = 0;
    for (let word = 0, at = 0; word < running.length; word++) {
      let mass = 1;
      for (let use = 0; use < length; use++) mass *= rows[use][indices[at++]];
      if (word !== sent) total += mass;
      running[word] = total;
    }
    return total;
  }

  private difference(from: number, to: number, use: number): [re: number, im: number] {
    const { re, im } = this.words;
    const [a, b] = [from * this.length + use, to * this.length + use];
    return [re[b] - re[a], im[b] - im[a]];
  }

  /** Writes the difference between two words as it arrives, and returns the λ of `PairwiseErrors.findGap`. */
  private findGap(
    gap: Float64Array,
    { powers, deviations }: Uses,
    first: number,
    from: number,
    to: number,
  ): number {
    let energy = 0;
    let variance = 0;
    for (let use = 0; use < this.length; use++) {
      const [re, im] = this.difference(from, to, use);
      const power = powers[first + use];
      gap[2 * use] = Math.sqrt(power) * re;
      gap[2 * use + 1] = Math.sqrt(power) * im;
      energy += power * (re * re + im * im);
      variance += power * (re * re + im * im) * deviations[first + use] ** 2;
    }
    return variance > 0 ? energy / (2 * variance) : 0;
  }
}
