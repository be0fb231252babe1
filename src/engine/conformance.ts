import { isDeepStrictEqual } from "node:util";
import { decode, encode } from "../common/codec.js";
import { messageOf } from "../common/errors.js";
import { range, sameValues } from "../math/arrays.js";
import { Random } from "../math/random.js";
import { createEngine, type Engine } from "./engine.js";
import { dominates, gainsOn, objectiveValues, toFitness } from "./fitness.js";
import { createGenome, keyOf } from "./genome.js";
import { admitToIsland, advanceIsland } from "./islands/island.js";
import { type IslandState, unpack } from "./islands/state.js";
import type { Genome, GenomeSpace, Problem } from "./problem.js";
import { resolveSettings } from "./settings.js";
import { breedingOperators } from "./strategies/genetic.js";
import type { Strategy } from "./strategies/strategy.js";

const SAMPLES = 6;
const LOCAL_STEPS = 20;

function isInSpace(genome: Genome, space: GenomeSpace): boolean {
  if (space.type === "permutation") return sameValues(genome.toSorted(), range(space.length));
  if (space.type === "real") return genome.every((gene) => gene >= space.min && gene <= space.max);
  return genome.every(
    (gene, i) => gene >= 0 && gene < (typeof space.values === "number" ? space.values : space.values[i]),
  );
}

/** Compares with central differences. Rounding and kinks spoil any one step, so the closest of three counts. */
function hasTrueGradient(problem: Problem, genome: Genome): boolean {
  const { space, objectives } = problem;
  if (space.type !== "real") return false;
  const valueAt = (point: Genome): number =>
    objectiveValues(toFitness(problem.score(point), objectives), objectives)[0];
  const value = valueAt(genome);
  if (!Number.isFinite(value)) return true;
  const slope = new Float64Array(space.length).fill(Number.NaN);
  const point = genome.slice();
  const claimed = problem.gradient?.(point, slope) ?? Number.NaN;
  if (!sameValues(point, genome) || !(Math.abs(claimed - value) <= 1e-9 * (1 + Math.abs(value))))
    return false;
  const span = space.max - space.min;
  const tolerance = 1e-4 * Math.hypot(...slope) + (1e-9 * Math.abs(value)) / span;
  return range(space.length).every((i) =>
    [1e-4, 1e-6, 1e-8].some((step) => {
      const below = Math.max(space.min, genome[i] - step * span);
      const above = Math.min(space.max, genome[i] + step * span);
      const rise = valueAt(genome.with(i, above)) - valueAt(genome.with(i, below));
      return Math.abs(rise / (above - below) - slope[i]) <= tolerance;
    }),
  );
}

function hasTrueDistance(problem: Problem, genomes: readonly Genome[]): boolean {
  const copies = genomes.map((genome) => genome.slice());
  const table = copies.map((first) =>
    copies.map((second) => problem.distance?.(first, second) ?? Number.NaN),
  );
  // A distance that aligns two designs, or takes a root of a difference, is 0 only up to rounding.
  const tolerance = 1e-6 * (Math.max(...table.flat()) || 1);
  const keys = genomes.map((genome) => keyOf(problem, genome));
  return (
    isDeepStrictEqual(copies, genomes) &&
    table.every((row, i) =>
      row.every(
        (distance, j) =>
          distance >= 0 &&
          Math.abs(distance - table[j][i]) <= tolerance &&
          (keys[i] !== keys[j] || distance <= tolerance),
      ),
    )
  );
}

/** Runs each named check, and gives the names of those that fail or throw. */
export function failuresOf(checks: Readonly<Record<string, () => boolean>>): string[] {
  return Object.entries(checks).flatMap(([rule, holds]) => {
    try {
      return holds() ? [] : [rule];
    } catch (error) {
      return [`${rule} (it threw: ${messageOf(error)})`];
    }
  });
}

/**
 * Tries a problem against the contract that threads and resuming rely on, and returns the rules that it breaks.
 * `create` must make the problem anew each time, as each thread does.
 */
export function checkProblem<G extends Genome>(create: () => Problem<G>): string[] {
  const samples = (problem: Problem): Genome[] =>
    range(SAMPLES).map((i) => createGenome(problem, Random.fromSeed(i)));
  const engineOf = (problem: Problem): Engine =>
    createEngine(problem, resolveSettings(problem, { localSearchSteps: LOCAL_STEPS, population: 4 }), 1);
  const bred = (problem: Problem): { parent: Genome; child: Genome }[] => {
    const engine = engineOf(problem);
    const { cross, mutate } = breedingOperators(problem, engine.settings);
    return samples(problem).map((parent, i, all) => {
      const [random, child] = [Random.fromSeed(i, "breeding"), parent.slice()];
      cross(child, all[(i + 1) % SAMPLES].slice(), random);
      mutate(child, random);
      problem.repair?.(child, random);
      if (i % 2 === 1) engine.improve(child, random, LOCAL_STEPS);
      return { parent, child };
    });
  };
  const scores = (problem: Problem, genomes: readonly Genome[]): unknown[] =>
    genomes.map((genome) => [toFitness(problem.score(genome), problem.objectives), keyOf(problem, genome)]);

  return failuresOf({
    "it has an objective, and a space of at least one gene": () =>
      create().objectives.length > 0 && create().space.length > 0,
    "create draws only from the generator that it is given": () =>
      isDeepStrictEqual(samples(create()), samples(create())),
    "created and bred genomes lie in the space": () =>
      bred(create()).every(
        ({ parent, child }) => isInSpace(parent, create().space) && isInSpace(child, create().space),
      ),
    "score and key leave the genome as it is": () => {
      const genomes = samples(create());
      scores(create(), genomes);
      return isDeepStrictEqual(genomes, samples(create()));
    },
    "score and key depend on the genome alone": () =>
      isDeepStrictEqual(
        scores(create(), samples(create())),
        scores(create(), samples(create()).reverse()).reverse(),
      ),
    "rescore agrees with score": () => {
      const problem: Problem = create();
      return bred(problem).every(({ parent, child }) => {
        const full = Number(problem.score(child));
        return (
          !problem.rescore ||
          Math.abs(problem.rescore(child, parent, Number(problem.score(parent))) - full) <=
            1e-9 * (1 + Math.abs(full))
        );
      });
    },
    "gradient gives the first objective and its slope, in a real space": () => {
      const problem: Problem = create();
      return !problem.gradient || samples(problem).every((genome) => hasTrueGradient(problem, genome));
    },
    "distance is symmetric, never negative, and 0 for the same design": () => {
      const problem: Problem = create();
      return !problem.distance || hasTrueDistance(problem, samples(problem));
    },
    "a run that moves to another thread goes on as it would have": () => {
      const paused = advanceIsland(engineOf(create()), 0, undefined, 2);
      return isDeepStrictEqual(
        advanceIsland(engineOf(create()), 0, structuredClone(paused), 4),
        advanceIsland(engineOf(create()), 0, undefined, 4),
      );
    },
  });
}

/** Tries a strategy on a problem that suits it, and returns the rules that it breaks. */
export function checkStrategy<State, G extends Genome>(
  strategy: Strategy<State, G>,
  problem: Problem<G>,
): string[] {
  const engine = (): Engine =>
    createEngine(problem, resolveSettings(problem, { strategy, localSearchSteps: LOCAL_STEPS }), 1);
  const run = (until: number, state?: IslandState): IslandState => advanceIsland(engine(), 0, state, until);
  const stored = (state: IslandState): IslandState => decode(encode(state));
  return failuresOf({
    "it draws only from the island's generator": () => isDeepStrictEqual(run(8), run(8)),
    "its members lie in the space, best first, each with its own score": () => {
      const members = unpack(problem, run(8).population);
      return members.every(({ genome, fitness }, rank) => {
        const scored = toFitness(problem.score(genome as G), problem.objectives);
        return (
          isInSpace(genome, problem.space) &&
          !gainsOn(scored, fitness) &&
          !gainsOn(fitness, scored) &&
          !dominates(fitness, members[Math.max(0, rank - 1)].fitness)
        );
      });
    },
    "a run that is stored after each generation goes on as it would have": () =>
      encode(range(8).reduce((state, i) => run(i + 1, stored(state)), run(0))) === encode(run(8)),
    "it goes on after taking immigrants": () => {
      const arrivals = unpack(problem, advanceIsland(engine(), 1, undefined, 4).population);
      const state = admitToIsland(engine(), run(4), arrivals, Random.fromSeed(1));
      return encode(run(8, state)) === encode(run(8, stored(state)));
    },
  });
}
