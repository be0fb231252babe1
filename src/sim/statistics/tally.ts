import { range } from "../../math/arrays.js";
import { Random } from "../../math/random.js";
import { type BinomialInterval, fromDecibels, type Interval } from "../../math/statistics.js";
import type { Link } from "../link.js";

export interface ErrorCounts {
  frameErrors: number;
  bitErrors: number;
  /** The sum over frames of the square of each one's bit errors. */
  squaredBitErrors: number;
}

/** What some frames gave. `parts[0]` counts whole frames, and the rest follow the link's parts. */
export interface Tally {
  readonly frames: number;
  readonly parts: readonly Readonly<ErrorCounts>[];
  readonly work: number;
}

export const EMPTY_TALLY: Tally = {
  frames: 0,
  parts: [{ frameErrors: 0, bitErrors: 0, squaredBitErrors: 0 }],
  work: 0,
};

export function addTallies(first: Tally, second: Tally): Tally {
  const parts = second.parts.map((counts, i) => {
    const before = first.parts[i] ?? EMPTY_TALLY.parts[0];
    return {
      frameErrors: before.frameErrors + counts.frameErrors,
      bitErrors: before.bitErrors + counts.bitErrors,
      squaredBitErrors: before.squaredBitErrors + counts.squaredBitErrors,
    };
  });
  return { frames: first.frames + second.frames, parts, work: first.work + second.work };
}

/** A run of frames at one noise level. Its result is a function of these four values and the link. */
export interface Batch {
  readonly seed: number;
  /** Keeps the numbers of a search, of its validation and of a simulation apart. */
  readonly stream: string;
  readonly snrDb: number;
  readonly index: number;
  readonly frames: number;
}

export function runBatch(link: Link, batch: Batch): Tally {
  const parts = range(1 + (link.parts?.length ?? 0)).map(() => ({ ...EMPTY_TALLY.parts[0] }));
  let work = 0;
  const random = Random.fromSeed(batch.seed, batch.stream, batch.snrDb.toFixed(6), batch.index);
  link.send(batch.frames, fromDecibels(-batch.snrDb), random, {
    frames(bitErrors, part = 0) {
      let frames = 0;
      let bits = 0;
      let squares = 0;
      for (let i = 0; i < bitErrors.length; i++) {
        const errors = bitErrors[i];
        frames += -errors >>> 31;
        bits += errors;
        squares += errors * errors;
      }
      parts[part].frameErrors += frames;
      parts[part].bitErrors += bits;
      parts[part].squaredBitErrors += squares;
    },
    work(metrics) {
      work += metrics;
    },
  });
  return { frames: batch.frames, parts, work };
}

const FIRST_BATCH_NANOSECONDS = 2e5;
const LONGEST_BATCH_NANOSECONDS = 5e7;

/** Batches start short, so that easy points end soon, and grow until handing them out costs nothing. */
export function batchFrames(link: Link, index: number): number {
  const nanoseconds = Math.min(
    LONGEST_BATCH_NANOSECONDS,
    FIRST_BATCH_NANOSECONDS * 2 ** Math.floor(index / 2),
  );
  return (
    link.framesAtOnce * Math.max(1, Math.floor(nanoseconds / link.nanosecondsPerFrame / link.framesAtOnce))
  );
}

export interface ErrorRates {
  readonly frames: number;
  readonly frameErrors: number;
  readonly bits: number;
  readonly bitErrors: number;
  readonly ber: number;
  readonly fer: number;
  readonly berInterval: Interval;
  readonly ferInterval: Interval;
}

/**
 * Bit errors come in bursts, so the interval of the BER is that of the number of independent trials that
 * would give the variance seen between frames (Korn and Graubard 1998). With no errors, a wrong frame
 * could hold any number of wrong bits, and the bound is the FER's.
 */
export function errorRates(
  frames: number,
  bitsPerFrame: number,
  counts: ErrorCounts,
  interval: BinomialInterval,
): ErrorRates {
  const { frameErrors, bitErrors, squaredBitErrors } = counts;
  const bits = frames * bitsPerFrame;
  const ber = bitErrors / bits;
  const variance = (squaredBitErrors / bitsPerFrame ** 2 - frames * ber * ber) / (frames - 1) / frames;
  const trials = variance > 0 ? Math.max(frames, Math.min(bits, (ber * (1 - ber)) / variance)) : frames;
  return {
    frames,
    frameErrors,
    bits,
    bitErrors,
    ber,
    fer: frameErrors / frames,
    berInterval: interval(ber * trials, trials),
    ferInterval: interval(frameErrors, frames),
  };
}
