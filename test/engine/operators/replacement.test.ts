import { expect, test } from "vitest";
import { normalReplacement } from "../../../src/engine/operators/replacement.js";
import { Random } from "../../../src/math/random.js";
import { total, upTo } from "../../support/plain.js";

const DRAWS = 40_000;
const random = Random.fromSeed(1);
const mean = (draw) => total(upTo(DRAWS).map(draw)) / DRAWS;

test("normal replacement culls with its probability", () => {
  expect(mean(() => Number(normalReplacement(0.1)([2, 3], 9, random).join() === "8,8"))).toBeCloseTo(
    0.1,
    1.9,
  );
});
