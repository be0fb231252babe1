import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { importanceOf } from "../../../src/sim/importance/sampler.js";
import { meanAndVariance } from "../../../src/sim/statistics/estimate.js";
import { runBatch } from "../../../src/sim/statistics/tally.js";
import { choices, qpskBer, reference, total, upTo } from "../../support/plain.js";

const linkOf = (name, options) => BUILT_IN.link(reference(name), options);

function rates(link, ebn0Db, frames, weighted) {
  const snrDb = ebn0Db + 10 * Math.log10(link.bitsPerChannelUse);
  const tally = runBatch(link, { seed: 1, stream: "test", snrDb, index: 0, frames, weighted });
  return ["ber", "fer"].map((rate) => meanAndVariance(tally, link.bitsPerFrame, rate));
}

/** Within four standard errors, which must themselves be small. */
function expectAgreement([value, variance], [other, otherVariance = 0], mostError) {
  const error = Math.sqrt(variance + otherVariance);
  expect(error / other).toBeLessThan(mostError);
  expect(Math.abs(value - other)).toBeLessThan(4 * error);
}

/** Craig's form of the mean of Q(√(2γ)), from E[exp(−sγ)]. */
const craig = (transform) =>
  total(upTo(500).map((i) => transform(1 / Math.sin(((i + 0.5) * Math.PI) / 1000) ** 2))) / 1000;

/** Gray QPSK over independent branches, each given as the power of its scattered part and of its mean. */
const branchesBer = (g, branches) =>
  craig((s) =>
    branches.reduce((all, [a, b]) => (all * Math.exp((-s * g * b) / (1 + s * g * a))) / (1 + s * g * a), 1),
  );

describe("rates far below counting meet their closed forms", () => {
  // Two antennas with a correlation of ρ have the eigenvalues 1 ± ρ, and the all-ones path lies along the first.
  const kronecker = choices([
    [1.5, 0.5],
    [1.8, 0.2],
  ]).map(([a, b], i) => [(a * b) / 4, i === 0 ? 3 : 0]);
  test.each([
    ["alamouti", { receivers: 2 }, 24, qpskBer(24, 4, 1, 2)],
    ["alamouti", { receivers: 2 }, 55, qpskBer(55, 4, 1, 2)],
    ["alamouti", { detector: "decoupled" }, 40, qpskBer(40, 2)],
    ["orthogonal-3-4-4", { receivers: 4 }, 12, qpskBer(12, 16, 1, 4)],
    ["alamouti", { channel: "nakagami:0.5" }, 50, qpskBer(50, 2, 0.5)],
    ["alamouti", { channel: "nakagami:8" }, 16, qpskBer(16, 2, 8)],
    [
      "alamouti",
      { receivers: 2, channel: "rician:3", txCorrelation: 0.5, rxCorrelation: 0.8 },
      20,
      branchesBer(50, kronecker),
    ],
    ["uncoded", { channel: "rician:100" }, 14, branchesBer(10 ** 1.4, [[1 / 101, 100 / 101]])],
    // For symbols of one energy, the error is more noise: γ = (1 − v)/2 / (N₀ + v) on each branch.
    [
      "uncoded",
      { receivers: 4, estimationError: 0.002 },
      25,
      branchesBer(0.998 / 2 / (10 ** -2.5 / 2 + 0.002), Array(4).fill([1, 0])),
    ],
    // Zero forcing leaves each stream the diversity receivers − antennas + 1, and [R⁻¹]ᵢᵢ = 1/(1 − ρ²) times the noise.
    ["sm-2", { receivers: 4, detector: "zf", txCorrelation: 0.6 }, 30, qpskBer(30, 3, 1, 3 * 0.64)],
    ["alamouti", { detector: "mmse", receivers: 2 }, 24, qpskBer(24, 4, 1, 2)],
    ["unspread", { modulation: "qpsk", receivers: 3 }, 30, qpskBer(30, 3, 1, 3)],
    ["unspread", { modulation: "qpsk", receivers: 2, detector: "decoupled" }, 40, qpskBer(40, 2, 1, 2)],
  ])("%s %j at %d dB", (name, options, ebn0, truth) => {
    expect(truth).toBeLessThan(1e-5);
    expectAgreement(rates(linkOf(name, options), ebn0, 20_000, true)[0], [truth], 0.06);
  });

  test("a code without full diversity, whose errors need no deep fade", () => {
    // The union bound over the bits that flip, which counts some errors twice.
    const snr = 4 * 10 ** 4.5;
    const terms = choices(upTo(4).map(() => [-1, 0, 1])).map((d) => {
      const flips = total(d.map(Math.abs));
      return flips && 2 ** -flips * (flips / 4) * craig((s) => (1 + (s * snr * flips) / 4) ** -2);
    });
    const [[ber]] = rates(linkOf("sm-2", { receivers: 2 }), 45, 20_000, true);
    expect(ber).toBeLessThan(total(terms));
    expect(ber).toBeGreaterThan(0.7 * total(terms));
  });
});

const HARSH = { receivers: 2, channel: "rician:2", rxCorrelation: 0.7, estimationError: 0.01 };

test.each([
  ["golden", { receivers: 2 }, 7],
  ["golden", { ...HARSH, txCorrelation: 0.6 }, 9],
  ["golden", { receivers: 2, channel: "nakagami:2" }, 6],
  ["sm-2", { receivers: 2, channel: "nakagami:0.5", modulation: "psk8" }, 15],
  ["golden", { receivers: 3, detector: "mmse", rxCorrelation: 0.5, estimationError: 0.005 }, 10],
  ["evolved-4-4-4", {}, 9],
  ["alamouti", { modulation: "qam16", estimationError: 0.02 }, 15],
  ["rotation-3", {}, 14],
  ["qcjm-alpha", HARSH, 3],
  ["qcjm-alpha", { detector: "dcs:2" }, 14],
  ["sottc-2-state-2.5", { ...HARSH, txCorrelation: 0.6, frameLength: 20 }, 6],
])("%s %j at %d dB agrees with counting", (name, options, ebn0) => {
  const link = linkOf(name, options);
  const weighted = rates(link, ebn0, 20_000, true);
  const counted = rates(link, ebn0, Math.ceil(1500 / weighted[1][0]), false);
  for (const rate of [0, 1]) expectAgreement(weighted[rate], counted[rate], 0.06);
});

test.each([
  ["alamouti", { channel: "awgn" }, /does not fade/],
  ["alamouti", { outer: "umts-turbo:k=40" }, /outer code/],
  ["qcjm-alpha", { channel: "block:4x4" }, /independently/],
  ["golden", { receivers: 2, detector: "decoupled" }, /interference/],
  ["qo-4-4-4", { receivers: 4, detector: "zf" }, /linear detector/],
  ["golden", { receivers: 2, modulation: "qam64" }, /too many/],
])("%s %j says why it has no sampler", (name, options, reason) => {
  expect(importanceOf(linkOf(name, options))).toMatch(reason);
});

test("a link that wraps another does not inherit its sampler", () => {
  expect(importanceOf({ ...linkOf("alamouti", {}) })).toMatch(/does not offer/);
});
