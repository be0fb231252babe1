import type { Random } from "../../math/random.js";

/** Picks two different parents, by rank, from a population that is sorted best first. */
export type Selection = (size: number, random: Random) => readonly [number, number];

function anyOther(rank: number, size: number, random: Random): number {
  const other = random.below(size - 1);
  return other < rank ? other : other + 1;
}

/** Random selection (Torrieri and Valenti 2010, III): any two. */
export const randomSelection: Selection = (size, random) => {
  const first = random.below(size);
  return [first, anyOther(first, size, random)];
};

/** Preferred parenting (the same paper): any but the best, and one that ranks above it. */
export const preferredParenting: Selection = (size, random) => {
  const second = 1 + random.below(size - 1);
  return [random.below(second), second];
};

/** Eugenic selection (the same paper): the best two. */
export const eugenicSelection: Selection = () => [0, 1];

/** Alpha-male selection (the same paper): the best, and any other. */
export const alphaMaleSelection: Selection = (size, random) => [0, 1 + random.below(size - 1)];

/** Draws the first parent by `draw`, and the second in the same way from those who remain. */
function twoDraws(draw: (size: number, random: Random) => number): Selection {
  return (size, random) => {
    const first = draw(size, random);
    const second = draw(size - 1, random);
    return [first, second < first ? second : second + 1];
  };
}

/** Each parent is the best of `entrants` members, drawn with replacement. */
export function tournamentSelection(entrants: number): Selection {
  return twoDraws((size, random) => {
    let best = size;
    for (let i = 0; i < entrants; i++) best = Math.min(best, random.below(size));
    return best;
  });
}

/** Linear ranking: of n members, the one of rank r (from 0) is drawn with weight n − r. */
export const rankSelection: Selection = twoDraws((size, random) => {
  const ticket = random.below((size * (size + 1)) / 2);
  return size - 1 - Math.floor((Math.sqrt(8 * ticket + 1) - 1) / 2);
});
