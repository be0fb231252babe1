import { expect, test } from "vitest";
import { gaussianMutation, resetMutation, swapMutation } from "../../../src/engine/operators/mutation.js";
import { Random } from "../../../src/math/random.js";
import { total, upTo } from "../../support/plain.js";

const DRAWS = 40_000;
const random = Random.fromSeed(1);
const mean = (draw) => total(upTo(DRAWS).map(draw)) / DRAWS;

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
