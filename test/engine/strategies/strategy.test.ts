import { expect, test } from "vitest";
import { checkStrategy } from "../../../src/engine/conformance.js";
import { evolve } from "../../../src/engine/evolve.js";
import { admitToIsland, advanceIsland } from "../../../src/engine/islands/island.js";
import { unpack } from "../../../src/engine/islands/state.js";
import { genetic } from "../../../src/engine/strategies/genetic.js";
import { Random } from "../../../src/math/random.js";
import { problems, strategies } from "../../support/evolution-strategy.mjs";
import { engineOf, ones } from "../problems.js";

const bowl = problems.bowl();
const { mirrored } = strategies;
const changed = (steps) => (problem) => ({ ...mirrored(problem), ...steps });
const run = (strategy, problem = bowl) => evolve(problem, { engine: { strategy }, stop: { generations: 4 } });

test("a strategy of one's own finds the optimum, and the hall of fame outlives its restarts", () => {
  const state = advanceIsland(engineOf(bowl, { strategy: mirrored }), 0, undefined, 1500);
  expect(state.counts.restarts).toBeGreaterThan(0);
  expect([...state.hall[0].genome]).toEqual(new Array(5).fill(expect.closeTo(1, 5)));
});

test("an epoch leaves the state that it was given as it is", () => {
  const engine = engineOf(bowl, { strategy: mirrored });
  const state = advanceIsland(engine, 0, undefined, 3);
  const before = structuredClone(state);
  expect(advanceIsland(engine, 0, state, 9)).toEqual(advanceIsland(engine, 0, undefined, 9));
  expect(state).toEqual(before);
});

test("the strategy decides on immigrants, and migration leaves the island's random numbers alone", () => {
  const engine = engineOf(bowl, { strategy: mirrored });
  const [young, old] = [0, 200].map((until, index) => advanceIsland(engine, index, undefined, until));
  const admit = (to, from) => admitToIsland(engine, to, unpack(bowl, from.population), Random.fromSeed(1));
  expect(admit(young, old)).toMatchObject({
    population: old.population,
    random: young.random,
    counts: { immigrants: 1 },
  });
  expect(admit(old, young)).toEqual(old);
});

test("proposals are repaired, improved and counted, and their work is told", () => {
  const told = [];
  const problem = {
    ...ones,
    repair: (x) => x.fill(1, 0, 1),
    localSearch: { steps: 0, improve: (x, _random, steps) => x.fill(1, 1, 1 + steps) && steps },
  };
  const zeros = () => new Int32Array(20);
  const strategy = () => ({
    reset() {},
    ask: () => [
      { genome: zeros(), isValid: true },
      { genome: zeros() },
      { genome: zeros(), localSearchSteps: 5 },
    ],
    tell(_state, scored, island) {
      told.push(...scored.map(({ fitness, evaluations }) => [fitness[1], evaluations]));
      island.members = island.rank(scored);
    },
  });
  expect(evolve(problem, { engine: { strategy, islands: 1 }, stop: { generations: 0 } }).evaluations).toBe(8);
  expect(told).toEqual([
    [0, 1],
    [1, 1],
    [6, 6],
  ]);
});

test("naming the genetic strategy changes nothing", () => {
  expect(run("genetic")).toEqual(run(undefined));
});

test.each([
  ["genetik", /engine.strategy.*did you mean "genetic"/],
  [() => ({ reset() {} }), /engine.strategy.*lacks ask and tell/],
  [changed({ ask: () => [{ genome: [0, 0, 0, 0, 0] }] }), /5 genes in one Float64Array/],
  [changed({ tell() {} }), /at least one of island.members/],
  [
    changed({ reset: () => ({ width: 1, step: new Float32Array(5) }) }),
    /state.step \(Float32Array\) cannot be stored/,
  ],
])("a faulty strategy is named: %#", (strategy, message) => {
  expect(() => run(strategy)).toThrow(message);
});

test("a strategy refuses a problem before the run begins", () => {
  expect(() => run(mirrored, ones)).toThrow(/engine.strategy.*needs a real space/);
});

test("the conformance check passes sound strategies, and finds state kept elsewhere", () => {
  expect([checkStrategy(mirrored, bowl), checkStrategy(genetic, ones)]).toEqual([[], []]);
  const forgetful = (problem) => {
    let asked = 0;
    return { ...mirrored(problem), isStuck: () => ++asked % 3 === 0 };
  };
  expect(checkStrategy(forgetful, bowl)).toContain(
    "a run that is stored after each generation goes on as it would have",
  );
  const unseeded = changed({ ask: () => [{ genome: new Float64Array(5).map(Math.random) }] });
  expect(checkStrategy(unseeded, bowl)).toContain("it draws only from the island's generator");
});
