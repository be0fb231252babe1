import { expect, test } from "vitest";
import { loadBinomialInterval } from "../../src/math/statistics.js";

test("the interval of many rare events is SciPy's, and exists for any number of them", async () => {
  const interval = await loadBinomialInterval();
  // scipy.stats.gamma.ppf(0.025, 3.5e6) and gamma.ppf(0.975, 3.5e6 + 1).
  const [low, high] = interval(3.5e6, 1e14);
  expect(low * 1e14).toBeCloseTo(3496334.19, 1);
  expect(high * 1e14).toBeCloseTo(3503668.704, 1);
  for (let events = 100; events < 1e6; events *= 1.002)
    expect(interval(events, 1e14)[1]).toBeGreaterThan(events / 1e14);
});

test("a few wrong bits in one or two long frames have an interval", async () => {
  const interval = await loadBinomialInterval();
  for (const trials of [1, 2, 7.5, 300, 1e10]) {
    for (let events = 1e-6; events < 1; events *= 1.3) {
      const [low, high] = interval(events, trials);
      expect([low <= events / trials, high > events / trials]).toEqual([true, true]);
    }
  }
  // With no events, the upper limit of n trials is 1 − 0.025^(1/n).
  expect(interval(1e-6, 2)).toEqual([0, expect.closeTo(1 - Math.sqrt(0.025), 4)]);
});
