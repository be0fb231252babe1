import { expect, test } from "vitest";
import { evolve } from "../../../src/index.js";
import { total, upTo } from "../../support/plain.js";
import { ones } from "../problems.js";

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

test("a problem without a key gets the hall of fame that spelling out its genes would give", () => {
  const options = { engine: { localSearch: "none" }, stop: { generations: 100 } };
  expect(evolve(ones, options)).toEqual(evolve({ ...ones, key: (x) => x.join() }, options));
});
