import type { Random } from "../../../math/random.js";
import { createSignal, drawSignal, gaussianSource, type Signal } from "../../../sim/kernels/draws.js";
import { coherenceOf, type Lines, sizeOf } from "../lines.js";

export const BLOCKS_AT_ONCE = 128;

/** Sends lines through block fading, Y = √d·x·hᵀ + N, and weighs each line x by the energy ‖xᴴY‖² along it. */
export class BlockChannel {
  readonly size: number;
  readonly coherence: number;
  private readonly fades: Signal;
  private readonly noise: Signal;
  /** The block at hand: for each receiver, a vector laid out as a line is. */
  private readonly received: Float64Array;
  /** No two lines can both hold more than this share of a block's energy. */
  private readonly decisiveShare: number;
  private energy = 0;

  constructor(
    private readonly lines: Lines,
    private readonly receivers: number,
  ) {
    this.size = sizeOf(lines);
    this.fades = createSignal(BLOCKS_AT_ONCE * receivers);
    this.noise = createSignal(BLOCKS_AT_ONCE * receivers * lines.dimension);
    this.received = new Float64Array(2 * receivers * lines.dimension);
    this.coherence = coherenceOf(lines);
    this.decisiveShare = (1 + this.coherence) / 2 + 1e-12;
  }

  /** Draws the fades and the noise of the next blocks. */
  draw(noiseVariance: number, random: Random): void {
    drawSignal(this.fades, gaussianSource(1), random);
    drawSignal(this.noise, gaussianSource(noiseVariance), random);
  }

  /** Sends a line in one of those blocks, with its fades' variance times `fadePower`. Returns their energy. */
  transmit(block: number, line: number, fadePower = 1): number {
    const { fades, noise, received, receivers } = this;
    const { dimension, parts } = this.lines;
    const amplitude = Math.sqrt(dimension * fadePower);
    let fadeEnergy = 0;
    let energy = 0;
    for (let fade = block * receivers, to = 0; to < received.length; fade++) {
      const re = amplitude * fades.re[fade];
      const im = amplitude * fades.im[fade];
      fadeEnergy += re * re + im * im;
      for (let k = 0, from = 2 * dimension * line; k < dimension; k++, from += 2, to += 2) {
        received[to] = re * parts[from] - im * parts[from + 1] + noise.re[fade * dimension + k];
        received[to + 1] = re * parts[from + 1] + im * parts[from] + noise.im[fade * dimension + k];
        energy += received[to] * received[to] + received[to + 1] * received[to + 1];
      }
    }
    this.energy = energy;
    return fadeEnergy / dimension;
  }

  energyAlong(line: number): number {
    const { received } = this;
    const { dimension, parts } = this.lines;
    let total = 0;
    for (let at = 0; at < received.length; ) {
      let re = 0;
      let im = 0;
      for (let from = 2 * dimension * line, end = from + 2 * dimension; from < end; from += 2, at += 2) {
        re += parts[from] * received[at] + parts[from + 1] * received[at + 1];
        im += parts[from] * received[at + 1] - parts[from + 1] * received[at];
      }
      total += re * re + im * im;
    }
    return total;
  }

  /** The most likely line, and of equals the first. `guess` only saves the search where it is clearly that line. */
  detect(guess: number): number {
    if (this.energyAlong(guess) > this.decisiveShare * this.energy) return guess;
    let best = 0;
    for (let line = 0, most = -1; line < this.size; line++) {
      const energy = this.energyAlong(line);
      if (energy > most) {
        most = energy;
        best = line;
      }
    }
    return best;
  }
}
