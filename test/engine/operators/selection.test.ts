import { describe, expect, test } from "vitest";
import { selections } from "../../../src/engine/operators/named.js";
import { Random } from "../../../src/math/random.js";
import { choices, upTo } from "../../support/plain.js";

const DRAWS = 40_000;
const random = Random.fromSeed(1);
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
