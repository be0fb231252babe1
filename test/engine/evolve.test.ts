import { expect, test } from "vitest";
import { evolve } from "../../src/index.js";
import { total } from "../support/plain.js";
import { ones, sorting, sphere } from "./problems.js";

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
