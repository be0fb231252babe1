import { InputError } from "../../common/errors.js";
import { fromDecibels } from "../../math/statistics.js";
import { parseChannel } from "../../sim/channels/named.js";
import { PairwiseErrorCriteria } from "../../sim/criteria.js";
import type { ObjectiveChoice } from "../contract/family.js";
import { requireOnly, snrOf } from "./compose.js";

/** Objectives for a single-antenna code on the user's own Rayleigh channel. */
export const CHANNEL_OBJECTIVES = {
  unionBound: "lower",
  channelProductDistance: "higher",
  channelDiversity: "higher",
} as const;

/**
 * Calls `visit` for pairs of codewords, with their squared distance in each use, in units of d_min², the mask of
 * the uses where they differ, and how many such neighbours a codeword has on average.
 */
export type PairWalk = (visit: (z: Float64Array, support: number, neighbours: number) => void) => void;

export interface CodeScale {
  readonly uses: number;
  readonly bits: number;
  /** The diversity that the code has on independent fades, at best. */
  readonly diversity: number;
}

export interface ChannelObjective {
  /** ρ of (22) for distances in units of d_min², where d_min² is `unit` of the mean energy. */
  rho(unit: number): number;
  readonly criteria: PairwiseErrorCriteria;
  value(walk: PairWalk, unit: number): number;
}

export function isChannelObjective({ name }: ObjectiveChoice): boolean {
  return name in CHANNEL_OBJECTIVES;
}

export function channelObjective(
  choice: ObjectiveChoice,
  { uses, bits, diversity }: CodeScale,
): ChannelObjective {
  const isBound = choice.name === "unionBound";
  requireOnly(choice, isBound ? ["channel", "ebn0", "snr"] : ["channel"]);
  const channel = parseChannel(choice.channel);
  if (channel.fading && channel.name !== "rayleigh") {
    throw new InputError(
      `${choice.name} holds for Rayleigh fading: rayleigh, block, jakes or flat. For ${channel.name}, use the objective ber or fer`,
    );
  }
  const criteria = new PairwiseErrorCriteria(channel, uses);
  // Criteria without a level describe high SNR, so a local search for them looks at 30 dB.
  const snr = fromDecibels(isBound ? snrOf(choice, bits / uses) : 30);
  const rho = (unit: number): number => (snr * unit) / 4;
  const reachable = Math.min(diversity, criteria.rank((1 << uses) - 1));

  function value(walk: PairWalk, unit: number): number {
    let [bound, rank, least] = [0, uses, Infinity];
    const scale = rho(unit);
    walk((z, support, neighbours) => {
      if (isBound) {
        bound += neighbours * criteria.pairwiseBound(z, scale);
        return;
      }
      const own = criteria.rank(support);
      if (own <= rank)
        least = Math.min(own < rank ? Infinity : least, criteria.eigenvalueProduct(z, support));
      rank = Math.min(rank, own);
    });
    if (isBound) return bound;
    // Products of fewer factors do not compare, so a code that loses diversity scores 0.
    return choice.name === "channelDiversity" ? rank : rank < reachable ? 0 : Math.sqrt(least);
  }
  return { rho, criteria, value };
}
