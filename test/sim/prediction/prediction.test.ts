import { describe, expect, test } from "vitest";
import { range, sum } from "../../../src/math/arrays.js";
import { Random } from "../../../src/math/random.js";
import { channelModel } from "../../../src/sim/channels/model.js";
import { namedConstellation } from "../../../src/sim/constellation.js";
import { channelPool } from "../../../src/sim/prediction/channel-pool.js";
import { listDifferences, slipsOf } from "../../../src/sim/prediction/differences.js";
import { fitLostInformation, lostInformation } from "../../../src/sim/prediction/information.js";
import { SampleSum } from "../../../src/sim/prediction/sample-sum.js";

const PAM4 = [[-3], [-1], [3], [1]];

test("a recorded formula and its gradient agree with the same formula in plain numbers", () => {
  const random = Random.fromSeed(1);
  const samples = {
    features: range(2 * 37).map(() => random.normal()),
    weights: range(37).map(() => random.uniform()),
  };
  const plain = (P) =>
    sum(
      samples.weights.map((weight, s) => {
        const [a, b, c] = range(3).map(
          (o) => P[2 * o] * samples.features[2 * s] + P[2 * o + 1] * samples.features[2 * s + 1],
        );
        return weight * ((1 + a * a + b * b) ** -3 - 2 * a * Math.exp(-0.5 * c * c));
      }),
    );
  const kernel = new SampleSum(
    3,
    2,
    (f) => {
      const ratio = f.reciprocal(f.sum([f.scaled(1, f.one), [1, 0, 0], [1, 1, 1]]), 1);
      return f.sum([f.scaled(1, f.power(ratio, 3)), f.scaled(-2, f.times(0, f.decay(f.times(2, 2), 0.5)))]);
    },
    [samples],
  );
  const P = range(6).map(() => random.normal());
  kernel.parameters.set(P);
  expect(kernel.sum(kernel.sets[0], true)).toBeCloseTo(plain(P), 4);
  for (const [i, value] of P.entries())
    expect(kernel.slopes[i]).toBeCloseTo(
      (plain(P.with(i, value + 1e-6)) - plain(P.with(i, value - 1e-6))) / 2e-6,
      3,
    );
});

describe("the differences of a union bound", () => {
  const request = {
    slips: slipsOf({ points: PAM4 }),
    units: 4,
    errors: (bits) => bits,
    likelihood: (energy) => energy ** -2,
  };
  const term = (d) => 1 / (1 + d[0] ** 2 + (d[1] + d[2]) ** 2 + 2 * d[3] ** 2) ** 2;
  const total = ({ features, weights }) =>
    sum(weights.map((weight, s) => weight * term(features.slice(4 * s, 4 * s + 4))));
  const bruteForce =
    sum(
      range(2 ** 16).map((pair) => {
        const value = (word, unit) => PAM4[(word >> (2 * unit)) & 3][0];
        const wrong = ((pair ^ (pair >> 8)) & 255).toString(2).replaceAll("0", "").length;
        return wrong * term(range(4).map((unit) => value(pair, unit) - value(pair >> 8, unit)));
      }),
    ) / 256;

  test("when all are listed, they sum as all pairs of codewords do", () => {
    const all = listDifferences(request, 5000, Random.fromSeed(1));
    expect(all.weights).toHaveLength((7 ** 4 - 1) / 2);
    expect(total(all)).toBeCloseTo(bruteForce, 10);
  });

  test("a sample has about the size asked for, and no bias", () => {
    const samples = range(100).map((seed) => listDifferences(request, 400, Random.fromSeed(seed)));
    expect(samples.every(({ weights }) => weights.length >= 280 && weights.length <= 440)).toBe(true);
    const errors = samples.map((sample) => total(sample) - bruteForce);
    const standardError = Math.sqrt(sum(errors.map((error) => error ** 2))) / 100;
    expect(Math.abs(sum(errors) / 100)).toBeLessThan(3 * standardError);
    expect(standardError / bruteForce).toBeLessThan(0.05);
  });
});

describe("a pool of channels gives the mean of exp(−SNR·‖H‖²), which rare fades decide", () => {
  const snr = 30;
  const rician = (mean, variance) => Math.exp((-snr * mean) / (1 + snr * variance)) / (1 + snr * variance);
  test.each([
    [{ receivers: 2 }, rician(0, 1) ** 4],
    [{ txCorrelation: 0.8, receivers: 2 }, (rician(0, 1.8) * rician(0, 0.2)) ** 2],
    [{ channel: "rician:3", rxCorrelation: 0.5, receivers: 2 }, (rician(1.5, 0.375) * rician(0, 0.125)) ** 2],
    [{ channel: "nakagami:2" }, (1 + snr / 2) ** -4],
  ])("%j", (options, expected) => {
    const { features, weights } = channelPool(channelModel(options, 2), snr, 4000, true, Random.fromSeed(1));
    const mean = sum(weights.map((weight, s) => weight * Math.exp(-features[4 * s] - features[4 * s + 3])));
    expect(Math.abs(mean / expected - 1)).toBeLessThan(0.06);
  });
});

describe("the information that a demapper loses", () => {
  test("is half of a BPSK bit at Eb/N0 = 0.187 dB, the limit of rate 1/2", () => {
    expect(lostInformation([[-1], [1]], 10 ** 0.0187)).toBeCloseTo(0.5, 3);
  });

  test("is the same for QPSK as for its two axes", () => {
    const points = namedConstellation("qpsk").points.map((point) => point.map((x) => x * Math.SQRT2));
    expect(lostInformation(points, 10 ** 0.0187)).toBeCloseTo(0.5, 2);
  });

  test("is followed by its fit", () => {
    const points = PAM4.map(([x]) => [x / Math.sqrt(5)]);
    const fit = fitLostInformation(points, 0.8);
    for (const snr of [0.1, 1, 3, 10, 30])
      expect(sum(fit.map(({ weight, rate }) => weight * Math.exp(-rate * snr)))).toBeCloseTo(
        lostInformation(points, snr),
        1.7,
      );
  });
});
