import { expect, test } from "vitest";
import { keepIfBetter } from "../../../src/engine/local-search/keep-if-better.js";
import { descendSoftMinimum } from "../../../src/engine/local-search/soft-minimum.js";
import { Random } from "../../../src/math/random.js";

const highest = {
  space: { type: "integer", length: 1, values: 10 },
  objectives: [{ name: "gene", better: "higher" }],
  score: ([gene]) => gene,
  mutate: (genome) => genome[0]++,
};

test.each([
  { proposal: 7, climbSteps: 0, gene: 7, taken: 11 },
  { proposal: 2, climbSteps: 0, gene: 4, taken: 11 },
  { proposal: 2, climbSteps: 2, gene: 6, taken: 13 },
  { proposal: 2, climbSteps: 40, gene: 7, taken: 14 },
])(
  "a proposal replaces 4 only where it is better, and a climb follows: %o",
  ({ proposal, climbSteps, ...expected }) => {
    const propose = (trial) => {
      trial[0] = proposal;
      return 11;
    };
    const genome = Int32Array.of(4);
    const taken = keepIfBetter(highest, propose, climbSteps)(genome, Random.fromSeed(1), 3);
    expect({ gene: genome[0], taken }).toEqual(expected);
  },
);

test("a sharpening soft minimum of x and 3 − 2x ends where they tie", () => {
  const lossAt =
    (sharpness) =>
    ([x], gradient) => {
      const least = Math.min(x, 3 - 2 * x);
      const [a, b] = [x, 3 - 2 * x].map((term) => Math.exp(sharpness * (least - term)));
      gradient[0] = (2 * b - a) / (a + b);
      return Math.log(a + b) / sharpness - least;
    };
  const x = Float64Array.of(-5);
  expect(descendSoftMinimum(x, [1, 30, 1000], lossAt, 60)).toBeLessThanOrEqual(180);
  // The last stage is flat where its two weights stand as 2 to 1.
  expect(x[0]).toBeCloseTo(1 - Math.log(2) / 3000, 7);
});
