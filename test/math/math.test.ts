import fc from "fast-check";
import { expect, test } from "vitest";
import { GaloisField } from "../../src/math/galois.js";
import { rankOf, spanOf } from "../../src/math/gf2.js";
import { hermitianEigenvalues } from "../../src/math/hermitian.js";
import { Histogram } from "../../src/math/histogram.js";
import { minimise } from "../../src/math/minimise.js";
import { Random } from "../../src/math/random.js";
import { loadBinomialInterval } from "../../src/math/statistics.js";
import { upTo } from "../support/plain.js";

test("a random stream goes on from its state, and refuses a damaged one", () => {
  const random = Random.fromSeed(1, "a");
  const copy = Random.fromState(random.state());
  expect(upTo(5).map(() => copy.int32())).toEqual(upTo(5).map(() => random.int32()));
  expect(new Set([[1], [11], [1, 1], [1, "a"]].map((key) => Random.fromSeed(...key).int32())).size).toBe(4);
  for (const state of [
    [0, 0, 0, 0],
    [1, 2, 3],
    [1, 2, 3, 0.5],
  ])
    expect(() => Random.fromState(state)).toThrow("damaged");
});

test("the rank over GF(2) is the logarithm of the span's size", () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(63), { maxLength: 8 }),
      (vectors) => 2 ** rankOf(vectors) === new Set(spanOf(vectors)).size,
    ),
    { seed: 1 },
  );
});

test.each([2, 4, 8, 16, 32, 64, 128, 256])("GF(%i) multiplies polynomials modulo its own", (q) => {
  const field = GaloisField.standard(q);
  const times = (a, b) =>
    b === 0 ? 0 : ((b & 1) * a) ^ times(2 * a >= q ? (2 * a) ^ field.polynomial : 2 * a, b >> 1);
  fc.assert(
    fc.property(
      fc.nat(q - 1),
      fc.nat(q - 1),
      (a, b) => field.times(a, b) === times(a, b) && (a === 0 || times(a, field.inverse(a)) === 1),
    ),
    { seed: 1 },
  );
});

test("a polynomial that is irreducible but not primitive makes no field here", () => {
  expect(GaloisField.of(16, 0b11111)).toBeUndefined();
});

test("Hermitian eigenvalues", () => {
  const [high, low] = hermitianEigenvalues([
    [
      [2, 0],
      [3, 4],
    ],
    [
      [3, -4],
      [2, 0],
    ],
  ]);
  expect([high, low]).toEqual([expect.closeTo(7, 10), expect.closeTo(-3, 10)]);
});

test("L-BFGS finds the bottom of Rosenbrock's valley", () => {
  const x = Float64Array.of(-1.2, 1);
  minimise(
    ([a, b], gradient) => {
      gradient.set([-2 * (1 - a) - 400 * a * (b - a * a), 200 * (b - a * a)]);
      return (1 - a) ** 2 + 100 * (b - a * a) ** 2;
    },
    x,
    2000,
  );
  expect([...x]).toEqual([expect.closeTo(1, 7), expect.closeTo(1, 7)]);
});

test("a histogram that overflows keeps its lowest lines whole", () => {
  const histogram = new Histogram();
  for (const value of [...upTo(20_000).reverse(), ...upTo(20_000)]) histogram.add(value + 1, 1);
  expect(histogram.lines().every(([value, weight], i) => value === i + 1 && weight === 2)).toBe(true);
  expect(histogram.lines().length).toBeGreaterThan(1000);
});

// From scipy.stats.beta.ppf.
test.each([
  [3, 10, 0.0667395111777, 0.65245285006],
  [100, 1e10, 8.136399e-9, 1.2162679e-8],
  [100.5, 1e14, 8.181501e-13, 1.2217553e-12],
])("the interval of %d in %d is Clopper and Pearson's", async (successes, trials, low, high) => {
  const interval = (await loadBinomialInterval())(successes, trials);
  expect([interval[0] / low, interval[1] / high]).toEqual([expect.closeTo(1, 4), expect.closeTo(1, 4)]);
});
