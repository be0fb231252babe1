import { sum } from "../../math/arrays.js";
import {
  bitsOf,
  checkSoftOutput,
  detectionGroups,
  estimateNanoseconds,
  type LinearDetector,
} from "../detectors/groups.js";
import type { ComplexSource } from "../kernels/draws.js";
import { LANES } from "../kernels/workspace.js";
import type { Link, LinkSummary, SoftChannel } from "../link.js";
import type { LinearModel } from "./model.js";
import { type LinearRows, lazyRows, loadLabels, ROW_CODEWORDS, unloadLlrs } from "./rows.js";

const ROW_VECTORS = ROW_CODEWORDS / LANES;

export interface LinearLinkOptions {
  readonly model: LinearModel;
  readonly channelUses: number;
  readonly fading: ComplexSource;
  readonly detector: LinearDetector;
  readonly summary: LinkSummary;
}

/** Sends the codewords whose labels are in place through new fades and noise, and detects them. */
export function passRows(rows: LinearRows, fading: ComplexSource, noiseVariance: number): void {
  const { kernels } = rows.space;
  fading(kernels, rows.fades, rows.model.fades * ROW_VECTORS);
  kernels.fillGaussian(rows.noise, rows.model.outputs * ROW_VECTORS, noiseVariance);
  rows.respond();
  rows.transmit();
  rows.detect(noiseVariance);
}

/** A link whose frame is one codeword with fades of its own. It runs on the kernels from end to end. */
export function linearLink({ model, channelUses, fading, detector, summary }: LinearLinkOptions): Link {
  const groups = detectionGroups(model, detector);
  const bits = sum(model.units.map(bitsOf));
  const hardRows = lazyRows(model, groups, false);
  return {
    summary,
    bitsPerFrame: bits,
    bitsPerChannelUse: bits / channelUses,
    framesAtOnce: ROW_CODEWORDS,
    nanosecondsPerFrame: estimateNanoseconds(model, groups, false),

    send(frames, noiseVariance, random, counter) {
      const rows = hardRows();
      const { kernels, integers } = rows.space;
      const errors = integers.subarray(rows.errors / 4, rows.errors / 4 + ROW_CODEWORDS);
      rows.space.seed(random);
      for (let left = frames; left > 0; left -= ROW_CODEWORDS) {
        kernels.fillBits(rows.labels, model.units.length * ROW_VECTORS);
        passRows(rows, fading, noiseVariance);
        kernels.countDifferences(rows.errors, rows.labels, rows.decided, model.units.length);
        counter.frames(left < ROW_CODEWORDS ? errors.subarray(0, left) : errors);
      }
    },

    soft(): SoftChannel {
      checkSoftOutput(groups);
      const softRows = lazyRows(model, groups, true);
      return {
        blockBits: bits,
        nanosecondsPerBit: estimateNanoseconds(model, groups, true) / bits,
        pass(sent, llrs, noiseVariance, random) {
          const rows = softRows();
          rows.space.seed(random);
          for (let start = 0; start < sent.length; start += ROW_CODEWORDS * bits) {
            loadLabels(rows, sent.subarray(start), Math.min(ROW_CODEWORDS, (sent.length - start) / bits));
            passRows(rows, fading, noiseVariance);
            unloadLlrs(rows, bits, llrs.subarray(start));
          }
        },
      };
    },
  };
}
