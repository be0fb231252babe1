import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../common/errors.js";
import { range, sameValues } from "../math/arrays.js";
import { Random } from "../math/random.js";
import { createEngine } from "./engine.js";
import { toFitness } from "./fitness.js";
import { createGenome, keyOf } from "./genome.js";
import { advanceIsland } from "./islands/island.js";
import type { Genome, GenomeSpace, Problem } from "./problem.js";
import { resolveSettings } from "./settings.js";

const SAMPLES = 6;
const LOCAL_STEPS = 20;

function isInSpace(genome: Genome, space: GenomeSpace): boolean {
  if (space.type === "permutation") return sameValues(genome.toSorted(), range(space.length));
  if (space.type === "real") return genome.every((gene) => gene >= space.min && gene <= space.max);
  return genome.every(
    (gene, i) => gene >= 0 && gene < (typeof space.values === "number" ? space.values : space.values[i]),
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
  const engineOf = (problem: Problem): ReturnType<typeof createEngine> =>
    createEngine(problem, resolveSettings(problem, { localSearchSteps: LOCAL_STEPS, population: 4 }), 1);
  const bred = (problem: Problem): { parent: Genome; child: Genome }[] => {
    const engine = engineOf(problem);
    return samples(problem).map((parent, i, all) => {
      const [random, child] = [Random.fromSeed(i, "breeding"), parent.slice()];
      engine.cross(child, all[(i + 1) % SAMPLES].slice(), random);
      engine.mutate(child, random);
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
    "a run that moves to another thread goes on as it would have": () => {
      const paused = advanceIsland(engineOf(create()), 0, undefined, 2);
      return isDeepStrictEqual(
        advanceIsland(engineOf(create()), 0, structuredClone(paused), 4),
        advanceIsland(engineOf(create()), 0, undefined, 4),
      );
    },
  });
}
