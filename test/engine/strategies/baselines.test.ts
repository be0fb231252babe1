import { expect, test } from "vitest";
import { checkStrategy } from "../../../src/engine/conformance.js";
import { evolve } from "../../../src/engine/evolve.js";
import { advanceIsland } from "../../../src/engine/islands/island.js";
import { resolveSettings } from "../../../src/engine/settings.js";
import { hopping, restarts } from "../../../src/engine/strategies/baselines.js";
import { total } from "../../support/plain.js";
import { engineOf, ones, sorting, sphere } from "../problems.js";

/** Wells at the whole numbers, deeper towards 0. The local search drops into the nearest. */
const wells = {
  space: { type: "real", length: 12, min: -5, max: 5 },
  objectives: ones.objectives,
  score: (x) => total(x.map(Math.abs)),
  localSearch: { steps: 1, improve: (x) => x.set(x.map(Math.round)) ?? 1 },
};

test("restarts runs one local search a generation, each from a fresh start", () => {
  let created = 0;
  const seen = [];
  const problem = {
    ...wells,
    create: () => new Float64Array(12).fill(++created / 4),
    localSearch: { steps: 7, improve: (x, _random, steps) => seen.push(4 * x[0]) && steps },
  };
  const run = evolve(problem, { engine: { preset: "restarts", islands: 1 }, stop: { generations: 3 } });
  expect([seen, run.evaluations]).toEqual([[1, 2, 3, 4], 4 * 8]);
});

test("hopping walks down a funnel of 11¹² wells, in which restarts is lost", () => {
  const run = (preset) =>
    evolve(wells, { engine: { preset, islands: 1 }, stop: { target: 0, generations: 5000 } });
  expect([run("hopping").stoppedBy, run("restarts").stoppedBy]).toEqual(["target", "generations"]);
});

test("hops grow until they leave a well, and a walk that gains nothing starts anew", () => {
  const timid = { ...wells, mutate: (x, random) => x.set([x[0] + 0.1 * random.normal()]) };
  const state = advanceIsland(engineOf(timid, { preset: "hopping", restartAfter: 0 }), 0, undefined, 300);
  expect([Math.abs(state.hall[0].genome[0]), state.counts.restarts]).toEqual([0, 0]);
  const impatient = engineOf(timid, { preset: "hopping", restartAfter: 20 });
  expect(advanceIsland(impatient, 0, undefined, 300).counts.restarts).toBeGreaterThan(2);
});

test.each(["restarts", "hopping"])("%s keeps a start that its local search would spoil", (preset) => {
  const localSearch = { steps: 1, improve: (x) => x.fill(1) && 1 };
  const problem = { ...wells, localSearch, starts: [new Float64Array(12)] };
  expect(evolve(problem, { engine: { preset }, stop: { generations: 2 } }).hallOfFame[0].objectives).toEqual([
    0,
  ]);
});

test("both keep the contract in every kind of space", () => {
  for (const problem of [ones, sorting, sphere])
    expect([checkStrategy(restarts, problem), checkStrategy(hopping, problem)]).toEqual([[], []]);
});

test("a baseline has the default's local search, does not migrate, and survives being stored", () => {
  const problem = { ...wells, defaults: { localSearchSteps: 5, migration: { topology: "full" } } };
  const settings = resolveSettings(problem, { preset: "hopping" });
  expect(settings).toMatchObject({
    localSearch: "problem",
    localSearchSteps: 5,
    migration: { topology: "isolated" },
  });
  expect(resolveSettings(problem, settings)).toEqual(settings);
});

test("what does not go together is refused", () => {
  expect(() => evolve(sphere, { engine: { preset: "restarts", strategy: "cma-es" } })).toThrow(
    /give only one/,
  );
  const two = { ...sphere, objectives: [...sphere.objectives, ...ones.objectives] };
  expect(() => evolve(two, { engine: { preset: "hopping" } })).toThrow(/hopping follows one objective/);
});
