import { expect, test } from "vitest";
import { BUILT_IN } from "../../src/codes/contract/registry.js";
import { checkFamily, createProblem, evolve } from "../../src/index.js";

const SMALL = [
  { kind: "stbc", symbols: 2, antennas: 3, slots: 3, columnWeight: 2 },
  {
    kind: "stbc",
    symbols: 2,
    antennas: 2,
    slots: 2,
    columnWeight: "continuous",
    groups: "symbols",
    rotation: "search",
  },
  { kind: "mds", channels: 4, bits: 6, diversity: 3, labels: "search" },
  { kind: "rotation", dimension: 2, constellation: "qpsk" },
  { kind: "trellis", states: 2, rate: 1.5 },
  { kind: "trellis", states: 2, rate: 1.5, points: "free" },
  { kind: "multilevel", q: 4, dimension: 2 },
  { kind: "constellation", dimension: 3, size: 4 },
  { kind: "grassmannian", dimension: 3, size: 5 },
];

test.each(SMALL)("%o meets the contracts", ({ kind, ...settings }) => {
  expect(checkFamily(BUILT_IN.family(kind), settings)).toEqual([]);
});

test.each(SMALL)("%o takes a simulated objective, with the same noise for every design", (settings) => {
  const problem = createProblem({ problem: settings, objective: { name: "fer", ebn0: 6, frames: 20 } });
  const [{ genome, objectives }] = evolve(problem, {
    engine: { islands: 1, localSearchSteps: 1 },
    stop: { generations: 1 },
  }).hallOfFame;
  expect(problem.score(genome).objectives).toEqual(objectives);
  expect(Number.isInteger(20 * objectives[0])).toBe(true);
});

test.each(SMALL)("%o takes its own designs as starts", (settings) => {
  const problem = createProblem({ problem: settings });
  const [{ genome, objectives }] = evolve(problem, {
    engine: { islands: 1 },
    stop: { generations: 1 },
  }).hallOfFame;
  const seeded = { ...problem, starts: [problem.genomeOf(problem.design(genome))] };
  expect(
    evolve(seeded, { engine: { islands: 1, population: 2 }, stop: { generations: 0 } }).hallOfFame.map(
      (found) => found.objectives[0],
    ),
  ).toContainEqual(expect.closeTo(objectives[0], 8));
});
