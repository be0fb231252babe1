import { expect, test } from "vitest";
import { advanceIsland } from "../../../src/engine/islands/island.js";
import { unpack } from "../../../src/engine/islands/state.js";
import { breedingOperators } from "../../../src/engine/strategies/genetic.js";
import { Random } from "../../../src/math/random.js";
import { least, total, upTo } from "../../support/plain.js";
import { engineOf, ones, sphere } from "../problems.js";

test("a generation follows (17) and (18), against a plain copy of the algorithm", () => {
  const problem = { ...ones, score: (x) => total(Array.from(x, (gene, i) => gene * 3 ** i)) };
  const engine = engineOf(problem, { preset: "published", population: 12, cullingProbability: 0.3 });
  const operators = breedingOperators(problem, engine.settings);
  const start = advanceIsland(engine, 0, undefined, 0);
  const random = Random.fromState(start.random);
  const byCost = (a, b) => problem.score(a) - problem.score(b);
  const population = unpack(problem, start.population).map(({ genome }) => genome);
  for (const _ of upTo(300)) {
    const parents = operators.select(12, random);
    const children = parents.map((rank) => population[rank].slice());
    operators.cross(...children, random);
    const broods = children.map((child) => [
      child,
      ...[child.slice(), child.slice()].map((mutant) => operators.mutate(mutant, random) ?? mutant),
    ]);
    if (random.uniform() < 0.3) population[11] = [population[11], ...broods.flat()].sort(byCost)[0];
    else
      for (const j of [0, 1]) population[parents[j]] = [population[parents[j]], ...broods[j]].sort(byCost)[0];
    population.sort(byCost);
  }
  const end = advanceIsland(engine, 0, start, 300);
  expect(unpack(problem, end.population).map(({ genome }) => genome)).toEqual(population);
  expect(end.counts.evaluations).toBe(12 + 6 * 300);
});

test("first individuals are distinct, and a space too small for that does not hang", () => {
  const tiny = { ...ones, space: { type: "integer", length: 4, values: 2 } };
  const distinct = (population) =>
    new Set(
      unpack(tiny, advanceIsland(engineOf(tiny, { population }), 0, undefined, 0).population).map(
        ({ genome }) => genome.join(),
      ),
    ).size;
  expect([distinct(14), distinct(40)]).toEqual([14, 16]);
});

test("a survival sees the genomes and the problem's distance, and so can keep members apart", () => {
  const problem = { ...sphere, distance: (a, b) => Math.hypot(...a.map((gene, i) => gene - b[i])) };
  // A child may replace only the one member within reach of it, or the worst where none is.
  const survival = (members, offspring, context) =>
    offspring.reduce((kept, child) => {
      const near = kept.filter(({ genome }) => context.problem.distance(genome, child.genome) < 0.3);
      const rival = near[0] ?? kept.at(-1);
      return near.length < 2 && child.fitness[1] < rival.fitness[1]
        ? kept.with(kept.indexOf(rival), child)
        : kept;
    }, members);
  const closest = (options) => {
    const engine = engineOf(problem, { preset: "published", population: 6, ...options });
    const members = unpack(problem, advanceIsland(engine, 0, undefined, 1000).population);
    const values = members.map(({ fitness }) => fitness[1]);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    return least(
      members.flatMap((a, i) => members.slice(0, i).map((b) => problem.distance(a.genome, b.genome))),
    );
  };
  expect(closest({ survival })).toBeGreaterThanOrEqual(0.3);
  expect(closest({ survival: "rank" })).toBeLessThan(0.01);
  expect(() => closest({ survival: () => [] })).toThrow("must return 6 individuals");
});
