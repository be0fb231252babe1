import type { Random } from "../../math/random.js";
import type { Genome, GenomeSpace } from "../definition.js";
import { randomGene } from "../genome.js";
import { trials } from "./trials.js";

/** Changes a genome in place. */
export type Mutation<G extends Genome = Genome> = (genome: G, random: Random) => void;

/** The mutation of Torrieri and Valenti 2010, III: each gene is drawn anew with the given probability. */
export function resetMutation(space: GenomeSpace, probability: number): Mutation {
  const next = trials(probability);
  return (genome, random) => {
    for (let i = next(-1, random); i < genome.length; i = next(i, random)) {
      genome[i] = randomGene(space, i, random);
    }
  };
}

/** Adds normal noise of the given standard deviation to each gene with the given probability. */
export function gaussianMutation(probability: number, deviation: number, min: number, max: number): Mutation {
  const next = trials(probability);
  return (genome, random) => {
    for (let i = next(-1, random); i < genome.length; i = next(i, random)) {
      genome[i] = Math.min(max, Math.max(min, genome[i] + deviation * random.normal()));
    }
  };
}

/** Each gene, with the given probability, changes places with another. */
export function swapMutation(probability: number): Mutation {
  const next = trials(probability);
  return (genome, random) => {
    for (let i = next(-1, random); i < genome.length; i = next(i, random)) {
      const other = (i + 1 + random.below(genome.length - 1)) % genome.length;
      const gene = genome[i];
      genome[i] = genome[other];
      genome[other] = gene;
    }
  };
}
