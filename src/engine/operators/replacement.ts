import type { Random } from "../../math/random.js";

/**
 * Names, by rank, the member that each of the two broods challenges. A brood is a child and its mutants,
 * and its best takes the member's place unless the member is better.
 */
export type Replacement = (
  parents: readonly [number, number],
  size: number,
  random: Random,
) => readonly [number, number];

/** Culling (Torrieri and Valenti 2010, (18)): all the offspring compete with the worst member. */
export const culling: Replacement = (_parents, size) => [size - 1, size - 1];

/** Normal replacement (the same paper, (17)): each brood competes with its parent, but for some culling. */
export function normalReplacement(cullingProbability: number): Replacement {
  return (parents, size, random) =>
    random.uniform() < cullingProbability ? culling(parents, size, random) : parents;
}
