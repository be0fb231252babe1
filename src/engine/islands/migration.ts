import { range } from "../../math/arrays.js";
import type { Random } from "../../math/random.js";

/**
 * The routes [from, to] of one migration. `standings[i]` counts the islands whose best member is better
 * than the best of island i, so the leaders have 0.
 */
export type Topology = (standings: readonly number[]) => readonly (readonly [number, number])[];

/** Picks `count` different members, by rank, from a population that is sorted best first. */
export type MemberChoice = (size: number, count: number, random: Random) => readonly number[];

export const topologies = {
  /** Cloning and immigration (Torrieri and Valenti 2010, IV): an island ahead of all others sends to them. */
  cloning: (standings) => {
    const leader = standings.indexOf(0);
    if (leader !== standings.lastIndexOf(0)) return [];
    return range(standings.length).flatMap((to) => (to === leader ? [] : [[leader, to] as const]));
  },
  ring: ({ length }) => (length < 2 ? [] : range(length).map((from) => [from, (from + 1) % length] as const)),
  full: ({ length }) =>
    range(length).flatMap((from) =>
      range(length).flatMap((to) => (to === from ? [] : [[from, to] as const])),
    ),
  isolated: () => [],
} satisfies Record<string, Topology>;

const anyMembers: MemberChoice = (size, count, random) => random.shuffle(range(size)).slice(0, count);

export const emigrantChoices = {
  best: (_size, count) => range(count),
  random: anyMembers,
} satisfies Record<string, MemberChoice>;

/** Whom the immigrants replace. Neither choice takes an island's best member. */
export const displacedChoices = {
  worst: (size, count) => range(count).map((i) => size - 1 - i),
  random: (size, count, random) => anyMembers(size - 1, count, random).map((rank) => rank + 1),
} satisfies Record<string, MemberChoice>;

/** The policy that `choice` names, or `choice` itself where it is a function. */
export function policy<Policy>(table: Record<string, NoInfer<Policy>>, choice: string | Policy): Policy {
  return typeof choice === "string" ? table[choice] : choice;
}
