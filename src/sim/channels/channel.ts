import type { Complex } from "../../math/complex.js";
import type { Random } from "../../math/random.js";
import {
  type ComplexSource,
  createSignal,
  drawSignal,
  gaussianSource,
  type Signal,
} from "../kernels/draws.js";
import type { SampleSummary } from "../link.js";

/** Channel uses on their way: what was sent, the gains that the receiver knows, and what it got. */
export interface Burst {
  readonly sent: Signal;
  readonly gains: Signal;
  readonly received: Signal;
}

/** Figures that describe a channel, and warnings about it. */
export interface ChannelReport {
  readonly figures: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** The gains of one part of a file. */
export interface Samples extends SampleSummary {
  readonly receivers: number;
  readonly antennas: number;
  /** In the layout of `samples.ts`, from this part's first sample. */
  readonly gains: Float32Array;
  /** The mean of |h|² in this part. */
  readonly power: number;
}

/** How gains are distributed, where it is not as Rayleigh's. */
export interface FadingLaw {
  /** The share of the power in a path that does not fade: K/(K + 1) for Rician fading, and 1 for none. */
  readonly direct?: number;
  /** Of Nakagami fading. */
  readonly m?: number;
  readonly samples?: Samples;
}

/** A channel from one antenna to one antenna. */
export interface Channel {
  readonly name: string;
  /** Present where every gain is independent of the others, as multi-antenna links need. */
  readonly fading?: ComplexSource;
  /** Present with `fading`. */
  readonly law?: FadingLaw;
  /** Present where the gains depend on each other across a grid of this many channel uses. */
  readonly gridUses?: number;
  readonly nanosecondsPerUse: number;
  /** E[hᵢhⱼ*] for two uses of one frame. */
  correlation(first: number, second: number): Complex;
  /** Fills the gains and the received signal. Every `frameUses` uses, the fading starts anew. */
  pass(burst: Burst, frameUses: number, noiseVariance: number, random: Random): void;
  report?(): ChannelReport;
}

export function createBurst(uses: number): Burst {
  return { sent: createSignal(uses), gains: createSignal(uses), received: createSignal(uses) };
}

function sliceSignal({ re, im }: Signal, start: number, end: number): Signal {
  return { re: re.subarray(start, end), im: im.subarray(start, end) };
}

function sliceBurst({ sent, gains, received }: Burst, start: number, end: number): Burst {
  return {
    sent: sliceSignal(sent, start, end),
    gains: sliceSignal(gains, start, end),
    received: sliceSignal(received, start, end),
  };
}

/** Calls `visit` on each stretch of a burst that lies in one frame and on one grid. */
export function forEachGrid(
  burst: Burst,
  frameUses: number,
  gridUses: number,
  visit: (part: Burst) => void,
): void {
  for (let frame = 0; frame < burst.sent.re.length; frame += frameUses) {
    for (let start = 0; start < frameUses; start += gridUses) {
      visit(sliceBurst(burst, frame + start, frame + Math.min(frameUses, start + gridUses)));
    }
  }
}

/** The canonical model y = h·x + n (Mallik and Koetter 2006, (19)), for gains that are in place. */
export function receive({ sent, gains, received }: Burst, noiseVariance: number, random: Random): void {
  drawSignal(received, gaussianSource(noiseVariance), random);
  const [xr, xi, hr, hi, yr, yi] = [sent.re, sent.im, gains.re, gains.im, received.re, received.im];
  for (let i = 0; i < xr.length; i++) {
    yr[i] += hr[i] * xr[i] - hi[i] * xi[i];
    yi[i] += hr[i] * xi[i] + hi[i] * xr[i];
  }
}

export function independentChannel(name: string, fading: ComplexSource, law: FadingLaw): Channel {
  return {
    name,
    fading,
    law,
    nanosecondsPerUse: 8,
    correlation: (first, second) => [first === second ? 1 : (law.direct ?? 0), 0],
    pass(burst, _frameUses, noiseVariance, random) {
      drawSignal(burst.gains, fading, random);
      receive(burst, noiseVariance, random);
    },
  };
}

/** Rayleigh block fading behind the interleaver of Mallik and Koetter 2006, 4.5: use i is in block i mod D. */
export function blockChannel(blocks: number, size: number): Channel {
  const fades = createSignal(blocks);
  const gridUses = blocks * size;
  return {
    name: `block:${blocks}x${size}`,
    gridUses,
    nanosecondsPerUse: 8,
    correlation: (first, second) => [
      (first - second) % blocks === 0 && Math.floor(first / gridUses) === Math.floor(second / gridUses)
        ? 1
        : 0,
      0,
    ],
    pass(burst, frameUses, noiseVariance, random) {
      forEachGrid(burst, frameUses, gridUses, ({ gains }) => {
        drawSignal(fades, gaussianSource(1), random);
        for (let i = 0, block = 0; i < gains.re.length; i++, block = block + 1 === blocks ? 0 : block + 1) {
          gains.re[i] = fades.re[block];
          gains.im[i] = fades.im[block];
        }
      });
      receive(burst, noiseVariance, random);
    },
    report: () => ({ figures: { availableDiversity: blocks, rank: blocks }, warnings: [] }),
  };
}
