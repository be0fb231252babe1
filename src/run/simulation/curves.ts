import type { FamilyRegistry } from "../../codes/contract/registry.js";
import { encode } from "../../common/codec.js";
import { omitUndefined } from "../../common/schema.js";
import { roundOffNoise } from "../../math/arrays.js";
import { decibels, loadBinomialInterval } from "../../math/statistics.js";
import { parseChannel } from "../../sim/channels/named.js";
import type { Link, LinkOptions } from "../../sim/link.js";
import { pickLinkOptions } from "../../sim/options.js";
import type { Curve, CurvePoint } from "../../sim/statistics/curve.js";
import { errorRates } from "../../sim/statistics/tally.js";
import type { Context } from "../context.js";
import type { LinkRecipe } from "../executors/tasks.js";
import type { PluginReference } from "../plugins.js";
import type { NamedDesign } from "../search/plan.js";
import { simulatePoint } from "./point.js";

/** A design on its link, ready for the workers. */
export interface PreparedLink {
  readonly label: string;
  readonly link: Link;
  readonly options: LinkOptions;
  readonly text: string;
}

export interface CurvePlan {
  readonly axis: "ebn0" | "snr";
  /** In dB, rising. */
  readonly levels: readonly number[];
  readonly errors: number;
  readonly maxFrames?: number;
  /** Without `maxFrames`, the cap is the frames of about this much work on one core. */
  readonly workSeconds: number;
  readonly seed: number;
  readonly stream: string;
}

export function prepareLink(
  { label, design }: NamedDesign,
  chosen: LinkOptions,
  registry: FamilyRegistry,
  plugin?: PluginReference,
): PreparedLink {
  const options = pickLinkOptions(chosen);
  // A design's name does not change its errors, so it stays out of what identifies a stored point.
  const subject: LinkRecipe = {
    design: { ...design, name: "" },
    options: Object.fromEntries(Object.entries(options).sort()),
    plugin,
  };
  return { label, link: registry.link(design, options), options, text: encode(subject) };
}

/** 1, 2 or 5 times a power of ten. */
function defaultFrameCap(link: Link, workSeconds: number): number {
  const frames = Math.max(10, (workSeconds * 1e9) / link.nanosecondsPerFrame);
  const decade = 10 ** Math.floor(Math.log10(frames));
  return decade * ([5, 2].find((digit) => digit * decade <= frames) ?? 1);
}

export function emptyCurve({
  label,
  link,
  options,
}: PreparedLink): Curve & { points: CurvePoint[]; skipped: number[] } {
  const { summary, bitsPerFrame, bitsPerChannelUse } = link;
  const channel = options.channel === undefined ? undefined : parseChannel(options.channel).report?.();
  return {
    design: label,
    link: { ...summary, bitsPerFrame, bitsPerChannelUse },
    ...omitUndefined({ channel }),
    points: [],
    skipped: [],
  };
}

/** Adds each point to `curve` as it ends, so that the caller keeps them if the sweep is interrupted. */
export async function simulateCurve(
  context: Context,
  subject: PreparedLink,
  sweep: CurvePlan,
  curve = emptyCurve(subject),
): Promise<Curve> {
  const { label, link, text } = subject;
  const { errors, seed, stream, maxFrames = defaultFrameCap(link, sweep.workSeconds) } = sweep;
  const offset = decibels(link.bitsPerChannelUse);
  const interval = await loadBinomialInterval();
  for (const level of sweep.levels) {
    if (curve.points.at(-1)?.frameErrors === 0) {
      curve.skipped.push(level);
      continue;
    }
    const [ebn0Db, snrDb] =
      sweep.axis === "ebn0" ? [level, roundOffNoise(level + offset)] : [roundOffNoise(level - offset), level];
    const { frames, parts, work } = await simulatePoint(context, {
      label,
      link,
      subject: text,
      ebn0Db,
      snrDb,
      seed,
      stream,
      errors,
      maxFrames,
    });
    curve.points.push({
      ebn0Db,
      snrDb,
      ...errorRates(frames, link.bitsPerFrame, parts[0], interval),
      ...omitUndefined({
        parts: link.parts?.map(({ name, bits }, i) => ({
          name,
          ...errorRates(frames, bits, parts[i + 1], interval),
        })),
        metricsPerFrame: work > 0 ? work / frames : undefined,
      }),
    });
  }
  return curve;
}
