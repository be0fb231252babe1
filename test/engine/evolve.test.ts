import { expect, test } from "vitest";
import { createEngine } from "../../src/engine/engine.js";
import { passBarrier } from "../../src/engine/islands/archipelago.js";
import { advanceIsland } from "../../src/engine/islands/island.js";
import { unpack } from "../../src/engine/islands/state.js";
import { resolveSettings } from "../../src/engine/settings.js";
import { breedingOperators } from "../../src/engine/strategies/genetic.js";
import { checkProblem, createProblem, evolve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { total, upTo } from "../support/plain.js";

const lower = [{ name: "value", better: "lower" }];
const ones = { space: { type: "integer", length: 20, values: 3 }, objectives: lower, score: total };
const sphere = {
  space: { type: "real", length: 4, min: -1, max: 1 },
  objectives: lower,
  score: (x) => total(x.map((gene) => gene * gene)),
};
const sorting = {
  space: { type: "permutation", length: 9 },
  objectives: lower,
  score: (x) => total(x.map((gene, i) => Math.abs(gene - i))),
};
const engineOf = (problem, options) => createEngine(problem, resolveSettings(problem, options), 1);

test("the published preset has the paper's parameters", () => {
  const settings = resolveSettings(
    createProblem({ problem: { kind: "stbc", symbols: 8, antennas: 5, slots: 8 } }),
    { preset: "published" },
  );
  expect(settings).toMatchObject({
    population: 400,
    selection: "preferred",
    crossover: "mask",
    mutants: 2,
    crossoverProbability: 1 / 80,
    mutationProbability: 1 / 80,
    cullingProbability: 0.01,
    localSearch: "none",
    restartAfter: 0,
  });
});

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

test.each([
  ...["mask", "one-point", "two-point", "block"].map((crossover) => [
    `integer, ${crossover}`,
    ones,
    { crossover },
    0,
  ]),
  ["real, blend and Gaussian", sphere, { crossover: "blend", mutation: "gaussian" }, 1e-3],
  ["permutation, order and swap", sorting, { crossover: "order", mutation: "swap" }, 0],
])("%s reaches the optimum with both presets", (_, problem, engine, target) => {
  for (const preset of ["published", "memetic"]) {
    const options = {
      engine: { ...engine, preset, population: 20, migration: { interval: 50 } },
      stop: { target, generations: 20_000 },
    };
    expect(evolve(problem, options).stoppedBy).toBe("target");
  }
});

test("operators may be functions, and one that does not suit the genome is refused", () => {
  const calls = new Set();
  const note = (name, result) => () => calls.add(name) && result;
  const engine = {
    selection: note("selection", [0, 1]),
    crossover: note("crossover"),
    mutation: note("mutation"),
    replacement: note("replacement", [0, 1]),
    localSearch: note("localSearch", 0),
    migration: {
      interval: 1,
      topology: note("topology", [[0, 1]]),
      selection: (size) => note("emigrants", [size - 1])(),
      replacement: note("displaced", [1]),
    },
  };
  evolve(ones, { engine, stop: { generations: 1 } });
  expect(calls.size).toBe(8);
  expect(() => evolve(sorting, { engine: { crossover: "mask" } })).toThrow(
    /engine.crossover.*permutation.*order/,
  );
  expect(() => evolve(ones, { engine: { selection: "tornament" } })).toThrow(/did you mean "tournament"/);
});

test("a NaN score never wins, in either direction", () => {
  for (const better of ["lower", "higher"]) {
    const { hallOfFame } = evolve(
      {
        ...ones,
        objectives: [{ name: "value", better }],
        score: (x) => (x[0] === 1 ? total(x) : Number.NaN),
      },
      { stop: { generations: 8 } },
    );
    expect(hallOfFame.map(({ genome }) => genome[0])).toEqual(new Array(10).fill(1));
  }
  expect(evolve({ ...ones, score: () => Number.NaN }, { stop: { generations: 2 } }).hallOfFame).toEqual([]);
});

test("the hall of fame holds each key once, and feasible designs first", () => {
  const problem = {
    ...ones,
    key: (x) => String(total(x)),
    score: (x) => ({ objectives: [total(x)], violation: 5 - total(x) }),
  };
  const values = evolve(problem, { stop: { generations: 30 } }).hallOfFame.map(
    ({ objectives }) => objectives[0],
  );
  expect([values[0], new Set(values).size]).toEqual([5, 10]);
});

test("a stagnant island restarts, and a stagnant run stops", () => {
  const flat = { ...ones, score: () => 1 };
  expect(advanceIsland(engineOf(flat, { restartAfter: 5 }), 0, undefined, 21).counts.restarts).toBe(4);
  expect(evolve(flat, { stop: { stagnation: 32 } })).toMatchObject({
    stoppedBy: "stagnation",
    generations: 32,
  });
});

test("cloning gives every island the leader's best", () => {
  const engine = engineOf(sphere, {
    preset: "published",
    population: 5,
    islands: 3,
    migration: { interval: 1 },
  });
  const islands = upTo(3).map((index) => advanceIsland(engine, index, undefined, 1));
  const best = Math.min(...islands.map(({ population }) => population.fitness[1]));
  const after = passBarrier(engine, { barrier: 0, islands }).next.islands;
  expect(after.map(({ population }) => population.fitness[1])).toEqual([best, best, best]);
  expect(total(after.map(({ counts }) => counts.immigrants))).toBe(2);
});

test("several objectives give the whole Pareto front", () => {
  const problem = {
    space: { type: "integer", length: 6, values: 2 },
    objectives: [
      { name: "leadingOnes", better: "higher" },
      { name: "trailingZeros", better: "higher" },
    ],
    score: (x) => ({ objectives: [[...x, 0].indexOf(0), [...x.toReversed(), 1].indexOf(1)] }),
  };
  expect(
    evolve(problem, { stop: { generations: 20 } }).hallOfFame.map(({ objectives }) => objectives),
  ).toEqual(upTo(7).map((i) => [6 - i, i]));
});

test("the conformance check passes a sound problem, and names what an unsound one breaks", () => {
  expect(checkProblem(() => ones)).toEqual([]);
  let calls = 0;
  expect(checkProblem(() => ({ ...ones, score: (x) => total(x) + calls++ }))).toContain(
    "score and key depend on the genome alone",
  );
  expect(checkProblem(() => ({ ...ones, mutate: (x) => x.fill(7) }))).toContain(
    "created and bred genomes lie in the space",
  );
  expect(checkProblem(() => ({ ...ones, rescore: () => 0 }))).toContain("rescore agrees with score");
});
