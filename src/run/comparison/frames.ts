import type { Baseline, BaselineRules } from "../../codes/contract/baselines.js";
import type { Design } from "../../codes/contract/family.js";
import type { Link } from "../../sim/link.js";

type Frame = Pick<Link, "bitsPerFrame" | "bitsPerChannelUse">;

/** Tails make the frames of like codes differ by a few bits. */
const LENGTH_TOLERANCE = 0.03;

/** An FER favours the shorter frame, so it compares two links only where this holds. */
export function haveOneLength(first: Frame, second: Frame): boolean {
  return Math.abs(Math.log(first.bitsPerFrame / second.bitsPerFrame)) <= LENGTH_TOLERANCE;
}

/** The ways that may give a baseline, whose frame is `theirs`, a frame of as many bits as `own`. */
export function reframings(
  baseline: Baseline,
  theirs: Frame,
  own: Frame,
  rules: BaselineRules<Design> | undefined,
): Baseline[] {
  const changed = (other: Baseline, change: string): Baseline => ({
    ...other,
    changes: [...(other.changes ?? []), change],
  });
  const times = own.bitsPerFrame / theirs.bitsPerFrame;
  const repeated = Number.isInteger(times) ? rules?.repeat?.(baseline, times) : undefined;
  const frameLength = Math.max(1, Math.round(own.bitsPerFrame / theirs.bitsPerChannelUse));
  return [
    changed({ ...baseline, link: { ...baseline.link, frameLength } }, `frames of ${frameLength} uses`),
    ...(repeated ? [changed(repeated, `${times} codewords a frame`)] : []),
  ];
}
