import { expect, test } from "vitest";
import { about, betterOver, claim, equal, fact, gain, inRange } from "../../src/reproduce/claims.js";
import { curveOf } from "../support/curves.js";

/** A decade for each 10 dB, moved left by `decibels`. */
const ahead = (decibels, width) =>
  curveOf("c", Object.fromEntries([10, 15, 20, 25].map((x) => [x, 10 ** (-(x + decibels) / 10)])), width);

test.each([
  [1.5, [1.4, 1.6], "holds"],
  [1.9, [1.5, 2.3], "holds"],
  [2.1, [1.9, 2.3], "not resolved"],
  [2.2, [2.1, 2.3], "does not hold"],
  [0.5, [0.1, 0.9], "does not hold"],
])("against a claim of 1 to 2, %d in %j %s", (value, interval, outcome) => {
  expect(inRange({ value, interval }, [1, 2], "dB").outcome).toBe(outcome);
});

test("a gain is read between the curves, and only where both reach the rate", () => {
  const outcome = (decibels, range, rate = 0.008) =>
    gain(ahead(decibels, 0.05), ahead(0, 0.05), "ber", rate, range);
  expect(outcome(2, about(2))).toMatchObject({
    outcome: "holds",
    measured: expect.stringMatching(/^2\.00 \[1\./),
  });
  expect(outcome(-2, about(2)).outcome).toBe("does not hold");
  expect(outcome(2, about(2), 1e-6).outcome).toBe("not resolved");
});

test("a claim of any gain at all needs the whole interval above zero", () => {
  const outcome = (width) => gain(ahead(0.2, width), ahead(0, width), "ber", 0.005, [0, Infinity]).outcome;
  expect([outcome(0.3), outcome(0.005)]).toEqual(["not resolved", "holds"]);
});

test("one level at which a curve is clearly worse refutes that it is better, but only inside the range", () => {
  const [own, other] = [
    curveOf("a", { 0: 0.2, 5: 0.05, 10: 0.001 }),
    curveOf("b", { 0: 0.1, 5: 0.051, 10: 0.002 }),
  ];
  const outcomes = [
    [0, 10],
    [5, 10],
    [5, 5],
  ].map((range) => betterOver(own, other, "fer", ...range).outcome);
  expect(outcomes).toEqual(["does not hold", "holds", "not resolved"]);
});

test("printed figures must all be met, and one that is not known or missing meets none", () => {
  expect(equal([2, Math.SQRT2], [2, 1.41], 0.005).outcome).toBe("holds");
  for (const measured of [[2, 1], [2, null], [2, undefined], [2]])
    expect(equal(measured, [2, 0]).outcome).toBe("does not hold");
});

test("a reason is given only for a claim that was not confirmed", () => {
  const why = (finding) => claim("Fig. 1", "text", finding, "the cause").why;
  expect([why(fact(true, "")), why(fact(false, ""))]).toEqual([undefined, "the cause"]);
  expect(why(inRange(undefined, [0, 1], "dB"))).toMatch(/too wide/);
});
