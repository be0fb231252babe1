import { expect, test } from "vitest";
import { problemFamily } from "../../src/codes/contract/plugin.js";
import { checkProblem } from "../../src/index.js";
import { total } from "../support/plain.js";
import { ones, sphere } from "./problems.js";

test("the conformance check passes a sound problem, and names what an unsound one breaks", () => {
  expect(checkProblem(() => ones)).toEqual([]);
  let calls = 0;
  expect(checkProblem(() => ({ ...ones, score: (x) => total(x) + calls++ }))).toContain(
    "score and key depend on the genome alone",
  );
  expect(checkProblem(() => ({ ...ones, mutate: (x) => x.fill(7) }))).toContain(
    "created and bred genomes lie in the space",
  );
  expect(checkProblem(() => ({ ...ones, rescore: () => 0 }))).toContain("rescore agrees with score");
});

test("it checks a gradient against differences of the score", () => {
  const rule = "gradient gives the first objective and its slope, in a real space";
  const withSlope = (factor, offset = 0) => ({
    ...sphere,
    gradient(x, slope) {
      slope.set(x.map((gene) => factor * gene));
      return sphere.score(x) + offset;
    },
  });
  expect(checkProblem(() => withSlope(2))).toEqual([]);
  expect(
    checkProblem(() => ({ ...withSlope(2), objectives: [{ name: "value", better: "higher" }] })),
  ).toEqual([]);
  for (const wrong of [withSlope(-2), withSlope(2.01), withSlope(2, 1), { ...ones, gradient: total }])
    expect(checkProblem(() => wrong)).toEqual([rule]);
});

test("it checks that a distance is one", () => {
  const rule = "distance is symmetric, never negative, and 0 for the same design";
  const hamming = (a, b) => a.filter((gene, i) => gene !== b[i]).length;
  expect(checkProblem(() => ({ ...ones, distance: hamming }))).toEqual([]);
  for (const wrong of [
    { distance: (a, b) => Math.max(0, total(a) - total(b)) },
    { distance: (a, b) => -hamming(a, b) },
    { distance: (a, b) => 1 + hamming(a, b) },
    { distance: hamming, key: (x) => String(x[0]) },
  ])
    expect(checkProblem(() => ({ ...ones, ...wrong }))).toEqual([rule]);
});

test("a plug-in's problem keeps its gradient and distance on its way to the engine", () => {
  const family = problemFamily("mine", () => ({ ...sphere, gradient: () => 1, distance: () => 2 }));
  const problem = family.problem({}, []);
  expect([problem.gradient(), problem.distance()]).toEqual([1, 2]);
});
