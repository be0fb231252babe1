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
