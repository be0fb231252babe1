import type { Random } from "../math/random.js";

/** Where a link reports what it sent. */
export interface Counter {
  /** The bit errors of each frame. Part 0 is the whole frame, and part i is the link's `parts[i − 1]`. */
  frames(bitErrors: Int32Array, part?: number): void;
  /** Metrics that the detector computed, for links that measure their work. */
  work(metrics: number): void;
}

/** How a link was set up, with every default filled in. */
export interface LinkSummary {
  readonly channel: string;
  readonly modulation: string;
  readonly detector: string;
  readonly receivers: number;
  readonly outer?: string;
}

/** Carries an outer code's bits. Each call starts new fades, so calls are independent of each other. */
export interface SoftChannel {
  /** The number of bits in a call must be a multiple of this. */
  readonly blockBits: number;
  readonly nanosecondsPerBit: number;
  /** Writes the LLR ln(P(0)/P(1)) of each bit. */
  pass(bits: Uint8Array, llrs: Float32Array, noiseVariance: number, random: Random): void;
}

/**
 * What the simulator needs from a scheme. Frames must be independent of each other, and a call's result
 * must depend on its arguments alone.
 */
export interface Link {
  readonly summary: LinkSummary;
  /** Information bits. */
  readonly bitsPerFrame: number;
  /** Information bits a channel use, which is SNR over Eb/N0. */
  readonly bitsPerChannelUse: number;
  /** Parts of a frame whose errors are also counted alone, such as the levels of a multilevel code. */
  readonly parts?: readonly { readonly name: string; readonly bits: number }[];
  /** The link works on this many frames at once. */
  readonly framesAtOnce: number;
  /** A rough figure that sizes the batches. It must be computed and not measured, or results would vary. */
  readonly nanosecondsPerFrame: number;
  /** Transmit energy averages 1 a channel use, and complex noise has the variance `noiseVariance`. */
  send(frames: number, noiseVariance: number, random: Random, counter: Counter): void;
  /** Present where the link can give soft output. */
  soft?(): SoftChannel;
}

/** The user's choices for a link. Each family fills in its own defaults, and refuses what it cannot do. */
export interface LinkOptions {
  readonly channel?: string;
  readonly modulation?: string;
  /** Degrees, anticlockwise. */
  readonly rotation?: number;
  readonly detector?: string;
  readonly receivers?: number;
  readonly outer?: string;
  /** Channel uses a frame, for links whose frames hold several codewords. */
  readonly frameLength?: number;
}
