import type { Random } from "../../math/random.js";
import type { ChannelModel } from "../channels/model.js";
import { type ComplexSource, createSignal, drawSignal, gaussianSource } from "../kernels/draws.js";

const STOCK = 1024;

/** Complex numbers of unit mean power, drawn in bulk on the kernels and handed out a few at a time. */
class Stock {
  private readonly values = createSignal(STOCK);
  private used = STOCK;

  constructor(
    private readonly source: ComplexSource,
    private readonly random: Random,
  ) {}

  /** Writes `count` of them times `scale`, each as its real and then its imaginary part. */
  fill(out: Float64Array, count: number, scale: number): void {
    const { re, im } = this.values;
    for (let at = 0; at < 2 * count; at += 2) {
      if (this.used === STOCK) {
        drawSignal(this.values, this.source, this.random);
        this.used = 0;
      }
      out[at] = scale * re[this.used];
      out[at + 1] = scale * im[this.used++];
    }
  }
}

/** The random numbers of one batch. */
export class Draws {
  readonly gaussian: Stock;
  /** The channel's gains before its mean and correlation: Gaussian, or Nakagami. */
  readonly white: Stock;

  constructor(
    channel: ChannelModel,
    readonly random: Random,
  ) {
    this.gaussian = new Stock(gaussianSource(1), random);
    this.white = new Stock(channel.white, random);
  }
}
