import type { Random } from "../../math/random.js";
import type { Link } from "../link.js";

/**
 * Every sampler draws this share of its frames as the link itself would. No error is then out of its
 * reach, and no weight is above the inverse of the share (Hesterberg's defensive mixture).
 */
export const TRUE_SHARE = 1 / 16;

/** Hears of one frame with errors. `weight` is its true density over the density that it was drawn from. */
export type WeightedCounter = (bitErrors: number, weight: number) => void;

/** Sends a link's frames through fades and noise that make errors common. Its draws depend on the level alone. */
export interface ImportanceSampler {
  readonly framesAtOnce: number;
  /** Computed and not measured, as a link's is. */
  readonly nanosecondsPerFrame: number;
  /** The work before the first frame of a level. */
  readonly setupNanoseconds: number;
  send(frames: number, noiseVariance: number, random: Random, count: WeightedCounter): void;
}

/** A sampler, or why there is none. */
export type ImportanceOffer = ImportanceSampler | string;

// A sampler is true to one link's `send`. As a member, it would be copied into every link that wraps that one.
const offers = new WeakMap<Link, () => ImportanceOffer>();

/** Returns `link`, whose sampler `offer` will make when it is first asked for. */
export function withImportance(link: Link, offer: () => ImportanceOffer): Link {
  let made: ImportanceOffer | undefined;
  offers.set(link, () => {
    made ??= offer();
    return made;
  });
  return link;
}

export function importanceOf(link: Link): ImportanceOffer {
  if (link.summary.outer !== undefined) return "an outer code's errors do not come from a few deep fades";
  return offers.get(link)?.() ?? "this kind of link does not offer it";
}
