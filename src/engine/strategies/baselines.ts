// The two simple ways to use a local search, against which evolution has to prove itself.
import { compareFitness, type Fitness, gainsOnAll } from "../fitness.js";
import { sameGenes } from "../genome.js";
import { buildOperator, mutations } from "../operators/named.js";
import { localStepsOf } from "./founders.js";
import { requireOneObjective } from "./real-valued.js";
import type { Island, Proposal, Strategy } from "./strategy.js";

/** Two descents that end within this share of each other are taken to have found the same basin. */
const SAME_BASIN = 1e-6;
const MOST_MUTATIONS = 64;
/** After this many mutations that changed nothing, the mutation is taken to be switched off. */
const MOST_IDLE_MUTATIONS = 100;

/** The user's own designs at first, and else one random genome. */
function freshStarts(island: Island, localSearchSteps: number): Proposal[] {
  const starts = island.members.length === 0 ? island.starts() : [];
  if (starts.length === 0) return [{ genome: island.create(), isValid: true, localSearchSteps }];
  // A local search may end on a worse design than it began with, so each is scored as it is too.
  return starts.flatMap((genome) => [
    { genome: genome.slice(), isValid: true },
    { genome, isValid: true, localSearchSteps },
  ]);
}

/** A generation is one local search from a random genome. The members are only a record of the best. */
export const restarts: Strategy<undefined> = (_problem, settings) => ({
  reset: () => undefined,
  ask: (_state, island) => freshStarts(island, localStepsOf(settings)),
  tell(_state, scored, island) {
    if (gainsOnAll(scored[0].fitness, island.members)) island.noteGain();
    island.members = island.rank([...island.members, ...scored]).slice(0, settings.population);
  },
});

function isSameBasin(first: Fitness, second: Fitness): boolean {
  return first.every(
    (value, i) =>
      value === second[i] ||
      Math.abs(value - second[i]) <=
        SAME_BASIN * Math.max(SAME_BASIN, Math.min(Math.abs(value), Math.abs(second[i]))),
  );
}

/**
 * Monotonic basin hopping (Leary 2000). A generation mutates the island's one design, runs the local search, and
 * keeps the result unless it is worse. A hop takes one more mutation after falling back, and one fewer after leaving.
 */
export const hopping: Strategy<{ mutations: number }> = (problem, settings) => {
  requireOneObjective("hopping", problem);
  const mutate = buildOperator("mutation", mutations, settings.mutation, problem, settings);
  const localSearchSteps = localStepsOf(settings);
  return {
    reset: () => ({ mutations: 1 }),
    ask(state, island) {
      if (island.members.length === 0) return freshStarts(island, localSearchSteps);
      const [source] = island.members;
      const genome = source.genome.slice();
      for (let i = 0; i < state.mutations; i++) mutate(genome, island.random);
      for (let i = 0; i < MOST_IDLE_MUTATIONS && sameGenes(genome, source.genome); i++)
        mutate(genome, island.random);
      return [{ genome, source, localSearchSteps }];
    },
    tell(state, scored, island) {
      const [found] = island.rank(scored);
      const [current] = island.members;
      const isNoWorse = current === undefined || compareFitness(found.fitness, current.fitness) <= 0;
      if (isNoWorse) island.members = [found];
      if (current === undefined) return;
      const fellBack = isSameBasin(found.fitness, current.fitness);
      state.mutations = Math.max(1, Math.min(MOST_MUTATIONS, state.mutations + (fellBack ? 1 : -1)));
      if (isNoWorse && !fellBack) island.noteGain();
    },
    isStuck: (_state, island) => settings.restartAfter > 0 && island.stagnation >= settings.restartAfter,
    admit(_state, [first], island) {
      if (compareFitness(first.fitness, island.members[0].fitness) >= 0) return 0;
      island.members = [first];
      return 1;
    },
  };
};
