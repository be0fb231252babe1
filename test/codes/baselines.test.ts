import { expect, test } from "vitest";
import { BUILT_IN } from "../../src/codes/contract/registry.js";
import { Random } from "../../src/math/random.js";
import { metrics, reference } from "../support/plain.js";

const candidates = (design) => BUILT_IN.family(design.kind).baselines.candidates(design, {});

test("six dimensions have the Kronecker rotation, with its published product distance", () => {
  const { design } = candidates(reference("cyclotomic-6")).find(({ label }) => label.includes("⊗"));
  expect(metrics({ ...design, constellation: "pam2" }).productDistance).toBeCloseTo(0.00182536, 8);
});

test("a partition always meets the one with identity maps", () => {
  const [plain] = candidates(reference("partition-a")).filter(({ isYardstick }) => isYardstick);
  expect(plain.design.maps).toEqual([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
  ]);
});

test.each([
  ["rotation-3", { unitary: true, diversity: 3 }],
  ["shang-r2", { unitary: true, diversity: 2 }],
  ["qcjm-alpha", { diversity: 3 }],
  ["partition-8-2", { meetsTheorem3: true }],
  ["sottc-2-state-2.5", { rate: 2.5, states: 2 }],
])("a random design of the size of %s is valid", (name, expected) => {
  const design = reference(name);
  const drawn = BUILT_IN.family(design.kind).baselines.random(design, Random.fromSeed(1));
  expect(drawn).not.toEqual(design);
  expect(metrics(BUILT_IN.readDesign(drawn))).toMatchObject(expected);
});
