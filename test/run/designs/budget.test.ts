import { expect, test } from "vitest";
import { inspect } from "../../../src/run/designs/inspect.js";

test("inspect takes a budget for exact metrics, and reports their progress", () => {
  const [{ metrics: bounds }] = inspect("ref:srinath-rajan-4x2", { budget: 0 });
  expect(bounds).toMatchObject({ diversity: null, codingGain: null, diversityAtMost: 4 });
  const steps = [];
  const [{ metrics }] = inspect("ref:srinath-rajan-4x2", {
    budget: bounds.budgetNeeded,
    onProgress: (step) => steps.push(step),
  });
  expect(metrics).toMatchObject({ diversity: 4, codingGain: 10.24 / 8 ** 4 });
  expect(steps[0]).toMatchObject({ type: "metrics", design: "ref:srinath-rajan-4x2" });
  expect(() => inspect("ref:golden", { budget: -1 })).toThrow(/budget: must be a number from 0/);
});
