import { describe, expect, test } from "vitest";
import { paretoFronts, ranked } from "../../../src/engine/archives/pareto.js";
import { topologies } from "../../../src/engine/islands/migration.js";
import {
  blendCrossover,
  blockCrossover,
  maskCrossover,
  onePointCrossover,
  orderCrossover,
  twoPointCrossover,
} from "../../../src/engine/operators/crossover.js";
import { gaussianMutation, resetMutation, swapMutation } from "../../../src/engine/operators/mutation.js";
import { selections } from "../../../src/engine/operators/named.js";
import { normalReplacement } from "../../../src/engine/operators/replacement.js";
import { Random } from "../../../src/math/random.js";
import { choices, total, upTo } from "../../support/plain.js";

const DRAWS = 40_000;
const random = Random.fromSeed(1);
const mean = (draw) => total(upTo(DRAWS).map(draw)) / DRAWS;

describe("selection", () => {
  const tournament = (rank, size) => ((size - rank) ** 3 - (size - rank - 1) ** 3) / size ** 3;
  const linear = (rank, size) => (size - rank) / ((size * (size + 1)) / 2);
  const twice = (chance) => (a, b) => chance(a, 5) * chance(b < a ? b : b - 1, 4);
  test.each([
    ["random", () => 1 / 20],
    ["preferred", (a, b) => (a < b ? 1 / 4 / b : 0)],
    ["eugenic", (a, b) => Number(a === 0 && b === 1)],
    ["alpha-male", (a) => (a === 0 ? 1 / 4 : 0)],
    ["tournament", twice(tournament)],
    ["rank", twice(linear)],
  ])("%s draws pairs with the chances of its definition", (name, chance) => {
    const select = selections[name](undefined, { tournamentSize: 3 });
    const pairs = upTo(DRAWS).map(() => select(5, random).join());
    for (const [a, b] of choices([upTo(5), upTo(5)])) {
      const expected = a === b ? 0 : chance(a, b);
      expect(
        Math.abs(pairs.filter((pair) => pair === `${a},${b}`).length / DRAWS - expected),
      ).toBeLessThanOrEqual(4.5 * Math.sqrt(expected / DRAWS));
    }
  });
});

describe("crossover", () => {
  function crossed(crossover) {
    const [first, second] = [new Int32Array(12), new Int32Array(12).fill(1)];
    crossover(first, second, random);
    if (first.some((gene, i) => gene + second[i] !== 1)) throw new Error("the children lost a gene");
    return first.join("");
  }

  test("a mask exchanges each gene with its probability", () => {
    for (const position of [0, 11])
      expect(mean(() => Number(crossed(maskCrossover(0.2))[position]))).toBeCloseTo(0.2, 1.8);
    expect([crossed(maskCrossover(0)), crossed(maskCrossover(1))]).toEqual(["0".repeat(12), "1".repeat(12)]);
  });

  test.each([
    ["one-point", onePointCrossover, /^0+1+$/, 11],
    ["two-point", twoPointCrossover, /^0*1+0*$/, 78],
    ["block", blockCrossover(4, 0.5), /^(0000|1111)+$/, 8],
  ])("%s gives all patterns of its form, and no others", (_, crossover, form, count) => {
    const patterns = new Set(upTo(3000).map(() => crossed(crossover)));
    expect([...patterns].filter((pattern) => form.test(pattern))).toHaveLength(count);
    expect(patterns.size).toBe(count);
  });

  test("blend is uniform on the widened interval", () => {
    const genes = upTo(DRAWS).map(() => {
      const first = Float64Array.of(1);
      blendCrossover(0.5, -9, 9)(first, Float64Array.of(3), random);
      return first[0];
    });
    expect(genes.every((gene) => gene >= 0 && gene <= 4)).toBe(true);
    expect(genes.filter((gene) => gene < 1).length / DRAWS).toBeCloseTo(0.25, 1.8);
  });

  test("order crossover keeps a stretch, and takes the rest in the other's order", () => {
    const [first, second] = [
      Int32Array.of(1, 2, 3, 4, 5, 6, 7, 8, 0),
      Int32Array.of(4, 5, 2, 1, 8, 7, 6, 0, 3),
    ];
    const draws = [7, 3];
    orderCrossover(first, second, { below: () => draws.shift() });
    expect([first.join(""), second.join("")]).toEqual(["218456703", "345187602"]);
  });
});

test("mutations change genes at their rate", () => {
  const mutated = (mutation, genome) => {
    mutation(genome, random);
    return genome;
  };
  expect(
    mean(() =>
      total(mutated(resetMutation({ type: "integer", length: 10, values: 2 }, 0.1), new Int32Array(10))),
    ),
  ).toBeCloseTo(0.5, 1.5);
  expect(mean(() => mutated(gaussianMutation(0.5, 2, -99, 99), new Float64Array(1))[0] ** 2)).toBeCloseTo(
    2,
    0.7,
  );
  const swapped = mutated(swapMutation(0.5), Int32Array.from(upTo(9)));
  expect([...swapped]).not.toEqual(upTo(9));
  expect([...swapped.sort()]).toEqual(upTo(9));
});

test("normal replacement culls with its probability", () => {
  expect(mean(() => Number(normalReplacement(0.1)([2, 3], 9, random).join() === "8,8"))).toBeCloseTo(
    0.1,
    1.9,
  );
});

test("topologies", () => {
  expect(topologies.cloning([1, 0, 2]).join(" ")).toBe("1,0 1,2");
  expect(topologies.cloning([0, 0, 2])).toEqual([]);
  expect(topologies.ring([0, 0, 0]).join(" ")).toBe("0,1 1,2 2,0");
  expect([topologies.full([0, 0, 0]).length, topologies.isolated().length]).toEqual([6, 0]);
});

test("NSGA-II peels fronts, puts feasible designs first, and then the least crowded", () => {
  const items = upTo(60).map(() => ({
    fitness: [random.below(4) === 0 ? 1 + random.below(2) : 0, random.below(9), random.below(9), 0],
  }));
  const beats = ({ fitness: a }, { fitness: b }) =>
    a[0] < b[0] || (a[0] === b[0] && a[1] <= b[1] && a[2] <= b[2] && a[1] + a[2] < b[1] + b[2]);
  let left = items;
  for (const front of paretoFronts(items)) {
    expect(new Set(front)).toEqual(new Set(left.filter((item) => !left.some((other) => beats(other, item)))));
    left = left.filter((item) => !front.includes(item));
  }
  const line = [0, 1, 2, 6, 10].map((x) => ({ fitness: [0, x, 10 - x, 0] }));
  expect(ranked(line).map(({ fitness }) => fitness[1])).toEqual([0, 10, 6, 2, 1]);
});
