import { expect, test } from "vitest";
import { constellationFamily as family } from "../../../src/codes/constellation/family.js";
import { cutLattice, denseLattice, namedLattice } from "../../../src/codes/constellation/search/lattice.js";
import { checkFamily, checkProblem, createProblem, evolve } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { energyAtUnitDistance, informationInNoise } from "../../support/definitions/constellation.js";
import { metrics, reference, total, upTo } from "../../support/plain.js";

const problemOf = (settings, objective = undefined) =>
  createProblem({ problem: { kind: "constellation", ...settings }, objective });

function winner(settings, objective, stop) {
  const problem = problemOf(settings, objective);
  const [{ genome }] = evolve(problem, { stop, engine: { migration: { interval: 1 } } }).hallOfFame;
  return problem.simplify(genome).design;
}

test.each([
  { dimension: 3, size: 8 },
  { dimension: 2, size: 4, points: "A2", maxPaprDb: 2 },
])("%o meets the contracts", (settings) => {
  expect(checkFamily(family, settings)).toEqual([]);
});

test.each([
  { name: "gmi", snr: 5 },
  { name: "errorRate", snr: 9, channel: "rician:1" },
])("the problem for %o meets the contract, its gradient included", (objective) => {
  expect(checkProblem(() => problemOf({ dimension: 2, size: 4 }, objective))).toEqual([]);
});

test("the gradient from samples is that of their score", () => {
  const problem = problemOf({ dimension: 3, size: 4 }, { name: "gmi", snr: 5, channel: "rayleigh" });
  const genome = problem.create(Random.fromSeed(1));
  const slope = genome.slice();
  problem.gradient(genome, slope);
  const at = (step) => problem.score(genome.with(5, genome[5] + step)).objectives[0];
  expect(slope[5]).toBeCloseTo((at(1e-4) - at(-1e-4)) / 2e-4, 6);
});

test.each([
  ["Z", 3, 6],
  ["A2", 4, 12],
  ["D4", 4, 24],
  ["E8", 8, 240],
  ["dense", 6, 72],
  ["dense", 7, 126],
  ["dense", 16, 4320],
])("%s in %i dimensions has the kissing number %i", (name, dimension, kissing) => {
  const basis = name === "dense" ? denseLattice(dimension) : namedLattice(name, dimension);
  const cut = cutLattice(basis, new Float64Array(dimension), kissing + 2);
  const squares = upTo(kissing + 2).map((i) =>
    total(cut.slice(i * dimension, (i + 1) * dimension).map((x) => x * x)),
  );
  expect(squares.filter((square) => Math.abs(square - 1) < 1e-9)).toHaveLength(kissing);
  expect(squares.filter((square) => square < 1 - 1e-9)).toEqual([0]);
});

test.each([
  // A simplex, the cross of 32-QAM, and two entries of Agrell's table.
  [{ dimension: 9, size: 10 }, 9 / 20],
  [{ dimension: 2, size: 32, points: "Z" }, 5],
  [{ dimension: 4, size: 64, points: "D4" }, 1.6782227],
  [{ dimension: 4, size: 16 }, 0.773805],
])("%o reaches the energy %f", (settings, known) => {
  const { points } = winner(settings, "energy", { target: known * (1 + 1e-6), generations: 100 });
  expect(energyAtUnitDistance(points)).toBeLessThan(known * (1 + 1e-10));
});

test("a cap of 0 dB leaves PSK in the plane, with Gray labels", () => {
  const found = metrics(winner({ dimension: 2, size: 8, maxPaprDb: 0 }, "energy", { generations: 3 }));
  expect(found).toMatchObject({
    energy: expect.closeTo(0.25 / Math.sin(Math.PI / 8) ** 2, 7),
    bitsToNeighbour: 1,
  });
  expect(found.paprDb).toBeLessThan(1e-9);
});

test("a front runs from the best packing to PSK", () => {
  const problem = problemOf({ dimension: 2, size: 8 }, ["energy", "paprDb"]);
  const front = evolve(problem, { engine: { islands: 1 }, stop: { generations: 80 } }).hallOfFame;
  const [energies, peaks] = [0, 1].map((i) => front.map(({ objectives }) => objectives[i]));
  expect(front.length).toBeGreaterThan(5);
  expect(Math.min(...energies)).toBeCloseTo(1.078125, 5);
  expect(Math.min(...peaks)).toBeLessThan(0.01);
});

test("8 points pass the table's GMI, and a cap on their peak holds", () => {
  const objective = { name: "gmi", snr: 7.48 };
  const { points } = winner({ dimension: 2, size: 8 }, objective, { target: 2.4, generations: 50 });
  expect(informationInNoise(points, 7.48).gmi).toBeGreaterThan(2.4);
  const capped = winner({ dimension: 2, size: 8, maxPaprDb: 0.5 }, objective, { generations: 3 });
  expect(metrics(capped).paprDb).toBeLessThan(0.5 + 1e-9);
  expect(informationInNoise(capped.points, 7.48).gmi).toBeGreaterThan(
    informationInNoise(reference("psk8").points, 7.48).gmi,
  );
});

test.each(["ber", "fer"])(
  "a descent on the %s in single precision ends where the bound in double is flat",
  (measure) => {
    const problem = problemOf(
      { dimension: 3, size: 16 },
      { name: "errorRate", snr: 12, receivers: 2, measure },
    );
    const random = Random.fromSeed(1);
    const genome = Float64Array.from(upTo(48), () => random.normal());
    problem.localSearch.improve(genome, random, 2500);
    const slope = genome.slice();
    expect(problem.gradient(genome, slope)).toBeLessThan(0.01);
    expect(Math.hypot(...slope) / problem.gradient(genome, slope)).toBeLessThan(0.05);
  },
);

test("on Z, the labels that a search finds are Gray's", () => {
  const design = winner(
    { dimension: 2, size: 16, points: "Z" },
    { name: "errorRate", ebn0: 10 },
    { generations: 8 },
  );
  expect(metrics(design)).toMatchObject({ energy: 2.5, bitsToNeighbour: 1 });
});

test("turning a set, or reordering its label bits, moves it by no distance, but swapping two labels does", () => {
  const problem = problemOf({ dimension: 2, size: 16 }, { name: "gmi", snr: 10 });
  const { points } = reference("qam16");
  const distanceTo = (others) =>
    problem.distance(...[points, others].map((each) => Float64Array.from(each.flat())));
  const turned = upTo(16)
    .map((i) => points[(((i << 1) % 16) | (i >> 3)) ^ 5])
    .map(([x, y]) => [3 * x + 4 * y, 4 * x - 3 * y]);
  expect(distanceTo(turned)).toBeLessThan(1e-12);
  expect(distanceTo(points.with(0, points[1]).with(1, points[0]))).toBeGreaterThan(0.01);
});

test("a design seeds a lattice search only where it lies on the lattice, and a stray genome is put back on it", () => {
  const problem = problemOf({ dimension: 2, size: 16, points: "Z" });
  expect(problem.design(problem.genomeOf(reference("qam16"))).points).toEqual(reference("qam16").points);
  expect(() => problem.genomeOf(reference("psk16"))).toThrow(/do not lie on a shifted Z/);
  const stray = Float64Array.from(reference("psk16").points.flat());
  problem.repair(stray);
  expect(stray.every((x, i) => Math.abs(x - stray[i % 2] - Math.round(x - stray[i % 2])) < 1e-9)).toBe(true);
  expect(metrics(problem.design(stray)).energy).toBeLessThan(3);
  expect(() => problemOf({ dimension: 6, size: 8, points: "D4" })).toThrow(/multiple of 4/);
});
