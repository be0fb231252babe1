import { fromDecibels } from "../../math/statistics.js";
import type { GmiCurve } from "../../sim/comparison/equal-gmi.js";
import type { LinkOptions } from "../../sim/link.js";
import { gainsOf } from "./channel.js";
import { bitsPerChannelUse, type ConstellationDesign, NotDefined, shapeOf } from "./design.js";
import { informationAt } from "./search/information.js";

/** It comes from the search's kernels, since the plain definition takes seconds for each level. */
export function gmiCurve({ points }: ConstellationDesign, options: LinkOptions): GmiCurve | undefined {
  const shape = shapeOf(points);
  // An estimate's error is not Gaussian noise, so the figure would only be near.
  if (options.estimationError) return undefined;
  try {
    const gmiAt = informationAt({
      ...shape,
      bits: Math.log2(shape.size),
      gains: gainsOf(options, shape.dimension),
    });
    const flat = Float64Array.from(points.flat());
    return {
      bitsPerChannelUse: bitsPerChannelUse(shape),
      at: (snrDb) => (2 * gmiAt(flat, fromDecibels(snrDb))) / shape.dimension,
    };
  } catch (error) {
    if (error instanceof NotDefined) return undefined;
    throw error;
  }
}
