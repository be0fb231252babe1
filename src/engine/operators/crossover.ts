import type { Random } from "../../math/random.js";
import type { Genome } from "../definition.js";
import { trials } from "./trials.js";

/** Turns copies of the two parents into the two children, in place. */
export type Crossover<G extends Genome = Genome> = (first: G, second: G, random: Random) => void;

function exchange(first: Genome, second: Genome, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const gene = first[i];
    first[i] = second[i];
    second[i] = gene;
  }
}

/** Exchanges each block of genes with the given probability. */
export function blockCrossover(blockLength: number, probability: number): Crossover {
  const next = trials(probability);
  return (first, second, random) => {
    for (let block = next(-1, random); block * blockLength < first.length; block = next(block, random)) {
      exchange(first, second, block * blockLength, Math.min(first.length, (block + 1) * blockLength));
    }
  };
}

/** Mask crossover (Torrieri and Valenti 2010, (16)): exchanges each gene with the given probability. */
export function maskCrossover(probability: number): Crossover {
  return blockCrossover(1, probability);
}

export const onePointCrossover: Crossover = (first, second, random) => {
  exchange(first, second, 1 + random.below(first.length - 1), first.length);
};

/** A random stretch [start, end) that is never empty. */
function stretch(length: number, random: Random): [number, number] {
  const one = random.below(length + 1);
  const other = random.below(length);
  return other < one ? [other, one] : [one, other + 1];
}

export const twoPointCrossover: Crossover = (first, second, random) => {
  exchange(first, second, ...stretch(first.length, random));
};

/** BLX-α: each gene is uniform on the parents' interval, widened on each side by `reach` of its length. */
export function blendCrossover(reach: number, min: number, max: number): Crossover {
  return (first, second, random) => {
    for (let i = 0; i < first.length; i++) {
      const shift = (random.uniform() * (1 + 2 * reach) - reach) * (second[i] - first[i]);
      first[i] = Math.min(max, Math.max(min, first[i] + shift));
      second[i] = Math.min(max, Math.max(min, second[i] - shift));
    }
  };
}

function fillInOrder(child: Genome, donor: Genome, start: number, end: number): void {
  const kept = new Set<number>(child.subarray(start, end));
  let position = end;
  for (let i = 0; i < donor.length; i++) {
    const gene = donor[(end + i) % donor.length];
    if (!kept.has(gene)) child[position++ % child.length] = gene;
  }
}

/** Order crossover (OX): each child keeps a stretch, and takes the rest in the other parent's order. */
export const orderCrossover: Crossover = (first, second, random) => {
  const [start, end] = stretch(first.length, random);
  const firstParent = first.slice();
  fillInOrder(first, second, start, end);
  fillInOrder(second, firstParent, start, end);
};
