import { range } from "../../math/arrays.js";
import { scaled } from "../../math/complex.js";
import { type Matrix, mapEntries } from "../../math/matrix.js";
import type { Random } from "../../math/random.js";
import { createSignal, drawSignal, gaussianSource, type Signal } from "../kernels/draws.js";
import { type Address, LANES, sharedWorkspace, type Workspace } from "../kernels/workspace.js";
import { ROW_BYTES, ROW_CODEWORDS } from "../linear/rows.js";
import type { ChannelModel } from "./model.js";

const floatBits = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0];

/** One sum of the kernel `weightedSums`, less its terms of weight zero. */
function sumOf(out: Address, terms: readonly (readonly [weight: number, row: Address])[]): number[] {
  const kept = terms.filter(([weight]) => weight !== 0);
  return [out, kept.length, ...kept.flatMap(([weight, row]) => [floatBits(weight), row])];
}

/**
 * Draws a row's worth of channel matrices at `fades`: a row for the real part of each entry
 * r · antennas + i, and then a row for each imaginary part. The two steps are apart, so that a caller may
 * change the white gains between them.
 */
export class FadingRows {
  private readonly entries: number;
  private readonly program: Address | undefined;

  /** It allocates, so views of the workspace's memory must be taken afterwards. */
  constructor(
    private readonly space: Workspace,
    private readonly model: ChannelModel,
    readonly fades: Address,
  ) {
    this.entries = model.antennas * model.receivers;
    this.program = model.isPlain ? undefined : this.layOutColouring();
  }

  /** Writes W. */
  drawWhite(): void {
    this.model.white(this.space.kernels, this.fades, (this.entries * ROW_CODEWORDS) / LANES);
  }

  /** Turns W into the channel as the receiver knows it. */
  colour(): void {
    if (this.program !== undefined) this.space.kernels.weightedSums(this.program, 4 * this.entries);
  }

  /** F_t·W goes to rows of its own, and comes back times F_rᵀ with the mean added. */
  private layOutColouring(): Address {
    const { space, model, fades, entries } = this;
    const { antennas, receivers, mean } = model;
    const halfway = space.allocate(2 * entries * ROW_BYTES);
    const ones = space.store(new Float32Array(ROW_CODEWORDS).fill(1));
    const imaginary = entries * ROW_BYTES;
    const offset = (antenna: number, receiver: number): number => (receiver * antennas + antenna) * ROW_BYTES;
    const mix = (
      out: Address,
      weights: Matrix[0],
      rowOf: (k: number) => Address,
      [re, im] = [0, 0],
    ): number[] => [
      ...sumOf(out, [
        [re, ones],
        ...weights.flatMap(([a, b], k) => [[a, rowOf(k)] as const, [-b, rowOf(k) + imaginary] as const]),
      ]),
      ...sumOf(out + imaginary, [
        [im, ones],
        ...weights.flatMap(([a, b], k) => [[b, rowOf(k)] as const, [a, rowOf(k) + imaginary] as const]),
      ]),
    ];
    const forEachEntry = (sums: (antenna: number, receiver: number) => number[]): number[] =>
      range(receivers).flatMap((receiver) => range(antennas).flatMap((antenna) => sums(antenna, receiver)));
    const transmit = mapEntries(model.transmitFactor, (entry) => scaled(entry, Math.sqrt(model.scatter)));
    return space.store(
      Int32Array.from([
        ...forEachEntry((i, r) => mix(halfway + offset(i, r), transmit[i], (j) => fades + offset(j, r))),
        ...forEachEntry((i, r) =>
          mix(fades + offset(i, r), model.receiveFactor[r], (s) => halfway + offset(i, s), [...mean[i][r]]),
        ),
      ]),
    );
  }
}

const workspace = sharedWorkspace();

/** Fills `out` with channel matrices as the receiver knows them, at [(matrix · receivers + r) · antennas + i]. */
export function fillChannels({ re, im }: Signal, model: ChannelModel, random: Random): void {
  const entries = model.antennas * model.receivers;
  const space = workspace();
  const rows = space.claim(
    model,
    () => new FadingRows(space, model, space.allocate(2 * entries * ROW_BYTES)),
  );
  const { floats } = space;
  space.seed(random);
  for (let start = 0; start < re.length; start += ROW_CODEWORDS * entries) {
    rows.drawWhite();
    rows.colour();
    const end = Math.min(re.length, start + ROW_CODEWORDS * entries);
    for (let entry = 0; entry < entries; entry++) {
      let from = rows.fades / 4 + entry * ROW_CODEWORDS;
      for (let to = start + entry; to < end; to += entries, from++) {
        re[to] = floats[from];
        im[to] = floats[from + entries * ROW_CODEWORDS];
      }
    }
  }
}

/** `count` channel matrices, laid out as by `fillChannels`. */
export function drawChannels(model: ChannelModel, count: number, random: Random): Signal {
  const channels = createSignal(count * model.antennas * model.receivers);
  fillChannels(channels, model, random);
  return channels;
}

/** The true channels, of which the receiver knows `known`. */
export function withEstimationError(
  known: Signal,
  { estimationError }: ChannelModel,
  random: Random,
): Signal {
  if (estimationError === 0) return known;
  const actual = createSignal(known.re.length);
  drawSignal(actual, gaussianSource(estimationError), random);
  for (let i = 0; i < actual.re.length; i++) {
    actual.re[i] += known.re[i];
    actual.im[i] += known.im[i];
  }
  return actual;
}
