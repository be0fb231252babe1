import { expect, test } from "vitest";
import { passBarrier } from "../../../src/engine/islands/archipelago.js";
import { advanceIsland } from "../../../src/engine/islands/island.js";
import { unpack } from "../../../src/engine/islands/state.js";
import { resolveSettings } from "../../../src/engine/settings.js";
import { breedingOperators } from "../../../src/engine/strategies/genetic.js";
import { checkProblem, createProblem, evolve } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { least, total, upTo } from "../../support/plain.js";
import { engineOf, ones, sorting, sphere } from "../problems.js";
import { extendProblem } from "../../../src/codes/contract/plugin.js";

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
