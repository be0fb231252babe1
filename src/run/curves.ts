import type { Toolkit } from "../codes/toolkit.js";
import { encode } from "../common/codec.js";
import { given } from "../common/schema.js";
import { tidy } from "../math/arrays.js";
import { decibels, loadBinomialInterval } from "../math/statistics.js";
import { parseChannel } from "../sim/channels/channel.js";
import type { Curve, CurvePoint } from "../sim/curve.js";
import type { Link, LinkOptions } from "../sim/link.js";
import { pickLinkOptions } from "../sim/options.js";
import { errorRates } from "../sim/tally.js";
import type { Context } from "./context.js";
import type { NamedDesign } from "./plan.js";
import type { PluginReference } from "./plugins.js";
import { simulatePoint } from "./point.js";
import type { LinkSubject } from "./tasks.js";

/** A design on its link, ready for the workers. */
export interface Subject {
  readonly label: string;
  readonly link: Link;
  readonly options: LinkOptions;
  readonly text: string;
}

export interface Sweep {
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

export function subjectOf(
  { label, design }: NamedDesign,
  chosen: LinkOptions,
  toolkit: Toolkit,
  plugin?: PluginReference,
): Subject {
  const options = pickLinkOptions(chosen);
  // A design's name does not change its errors, so it stays out of what identifies a stored point.
  const subject: LinkSubject = {
    design: { ...design, name: "" },
    options: Object.fromEntries(Object.entries(options).sort()),
    plugin,
  };
  return { label, link: toolkit.link(design, options), options, text: encode(subject) };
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
}: Subject): Curve & { points: CurvePoint[]; skipped: number[] } {
  const { summary, bitsPerFrame, bitsPerChannelUse } = link;
  const channel = options.channel === undefined ? undefined : parseChannel(options.channel).report?.();
  return {
    design: label,
    link: { ...summary, bitsPerFrame, bitsPerChannelUse },
    ...given({ channel }),
    points: [],
    skipped: [],
  };
}

/** Adds each point to `curve` as it ends, so that the caller keeps them if the sweep is interrupted. */
export async function sweepCurve(
  context: Context,
  subject: Subject,
  sweep: Sweep,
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
      sweep.axis === "ebn0" ? [level, tidy(level + offset)] : [tidy(level - offset), level];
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
      ...given({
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
