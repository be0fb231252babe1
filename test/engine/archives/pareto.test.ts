import { expect, test } from "vitest";
import { paretoFronts, ranked } from "../../../src/engine/archives/pareto.js";
import { Random } from "../../../src/math/random.js";
import { upTo } from "../../support/plain.js";

const random = Random.fromSeed(1);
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
