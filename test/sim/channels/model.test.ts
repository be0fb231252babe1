import { describe, expect, test } from "vitest";
import { BUILT_IN, FamilyRegistry } from "../../../src/codes/contract/registry.js";
import { Random } from "../../../src/math/random.js";
import { drawChannels } from "../../../src/sim/channels/fading-rows.js";
import { channelModel } from "../../../src/sim/channels/model.js";
import { add, choices, complex, measure, mul, reference, total, upTo } from "../../support/plain.js";

const conj = ([re, im]) => [re, -im];
const IMAGINARY = [
  [1, [0, 0.8]],
  [[0, -0.8], 1],
];
const UNEVEN = [
  [1.4, [0.3, 0.5], [0, -0.2]],
  [[0.3, -0.5], 0.9, 0.1],
  [[0, 0.2], 0.1, 0.7],
];
const TRELLIS = Object.keys(BUILT_IN.family("trellis").catalog)[0];

/** The BER of Gray QPSK behind maximum-ratio combining of independent Gaussian branches [variance, |mean|²], by Craig's form. */
function branchBer(branches, snrPerBit) {
  const at = (s) =>
    branches.reduce(
      (p, [variance, mean]) => (p * Math.exp((-s * mean) / (1 + s * variance))) / (1 + s * variance),
      1,
    );
  return total(upTo(2000).map((i) => at(snrPerBit / Math.sin(((i + 0.5) * Math.PI) / 4000) ** 2))) / 4000;
}

/** For up to two antennas on each side, whose correlation has the eigenvalues 1 ± ρ. The direct path lies along the first eigenvector. */
function orthogonalBer(antennas, ebn0Db, options) {
  const {
    receivers = 1,
    txCorrelation = 0,
    rxCorrelation = 0,
    estimationError: v = 0,
    channel = "",
  } = options;
  const k = Number(/^rician:(.*)/.exec(channel)?.[1] ?? 0);
  const eigenvalues = (size, rho) => (size === 1 ? [1] : [1 + rho, 1 - rho]);
  const branches = choices([eigenvalues(antennas, txCorrelation), eigenvalues(receivers, rxCorrelation)]).map(
    ([a, b], i) => [(a * b) / (k + 1), i === 0 ? (antennas * receivers * k) / (k + 1) : 0],
  );
  return branchBer(branches, (1 - v) / (10 ** (-ebn0Db / 10) / 2 + v) / (2 * antennas));
}

const expectNear = ({ ber, error }, expected) => expect(Math.abs(ber - expected)).toBeLessThan(4 * error);
function expectAlike(first, second) {
  expect(first.error / first.ber).toBeLessThan(0.06);
  expect(Math.abs(first.ber - second.ber)).toBeLessThan(4 * Math.hypot(first.error, second.error));
}

test("drawn channels have the stated mean and covariance, on both sides and with their phases", () => {
  const options = {
    channel: "rician:1",
    txCorrelation: UNEVEN,
    rxCorrelation: IMAGINARY,
    estimationError: 0.2,
  };
  const count = 15_001;
  const { re, im } = drawChannels(channelModel(options, 3, 2), count, Random.fromSeed(1));
  const mean = Math.sqrt(0.8 / 2);
  const centred = (n, [r, i]) => [re[(n * 2 + r) * 3 + i] - mean, im[(n * 2 + r) * 3 + i]];
  const entries = choices([upTo(2), upTo(3)]);
  for (const [a, b] of choices([entries, entries])) {
    let covariance = [0, 0];
    for (let n = 0; n < count; n++) covariance = add(covariance, mul(centred(n, a), conj(centred(n, b))));
    const expected = mul(complex(IMAGINARY[a[0]][b[0]]), complex(UNEVEN[a[1]][b[1]]));
    for (const part of [0, 1])
      expect(Math.abs(covariance[part] / count - 0.4 * expected[part])).toBeLessThan(0.018);
  }
});

describe("error rates agree with the closed form", () => {
  test.each([
    { txCorrelation: 0.9 },
    { txCorrelation: 1 },
    { receivers: 2, rxCorrelation: 0.8 },
    { channel: "rician:4" },
    { estimationError: 0.1 },
    { channel: "rician:2", receivers: 2, txCorrelation: -0.7, rxCorrelation: 0.5, estimationError: 0.15 },
  ])("Alamouti's code with %j", (options) => {
    expectNear(measure("alamouti", options, 5, 400_000), orthogonalBer(2, 5, options));
  });

  test.each([
    { channel: "rician:3" },
    { channel: "rician:3", receivers: 2 },
    { estimationError: 0.1 },
    { channel: "rician:1", receivers: 2, rxCorrelation: 0.8, estimationError: 0.1 },
    { channel: "block:4x3", receivers: 2, rxCorrelation: 0.8, estimationError: 0.1 },
    { channel: "jakes:doppler=2000,delay=1e-5,tones=4,slots=3", receivers: 2, rxCorrelation: 0.6 },
  ])("a rotation that turns nothing, with %j", (options) => {
    const design = BUILT_IN.readDesign({
      ...reference("rotation-2"),
      matrix: [
        [1, 0],
        [0, 1],
      ],
    });
    expectNear(measure(design, { ...options, modulation: "qpsk" }, 4, 20_000), orthogonalBer(1, 4, options));
  });

  test("a beam g has the gain g·R·gᴴ, which fixes R's conjugation", () => {
    const beam = [[[1, [0, 1]]]];
    const design = BUILT_IN.readDesign({ kind: "stbc", name: "beam", A: beam, B: beam });
    expectNear(measure(design, { txCorrelation: IMAGINARY }, 10, 200_000), branchBer([[1.8, 0]], 10));
  });

  test("a receiver that knows nothing guesses", () => {
    for (const name of ["alamouti", "golden", "tcjm-beta"])
      expectNear(measure(name, { estimationError: 1, receivers: 2 }, 10, 2000), 0.5);
  });
});

describe("in the other families", () => {
  test.each([
    [TRELLIS, 7, 2500],
    ["tcjm-beta", 8, 4000],
    ["partition-a", 2, 150],
  ])("%s gains just 3 dB from a second receive antenna that is fully correlated", (name, ebn0, frames) => {
    const twice = measure(name, { receivers: 2, rxCorrelation: 1 }, ebn0 - 3.0103, frames);
    expectAlike(twice, measure(name, {}, ebn0, frames, 2));
  });

  test("a trellis code meets a direct path as AWGN, and an estimation error as noise of its size", () => {
    expectAlike(
      measure(TRELLIS, { channel: "rician:1e6" }, 3, 300),
      measure(TRELLIS, { channel: "awgn" }, 3, 300, 2),
    );
    const { ber, link } = measure(TRELLIS, { estimationError: 0.2 }, 50, 1500);
    // The error holds for a frame, where noise would not, so the two only come close.
    const asNoise = measure(TRELLIS, {}, 10 * Math.log10(0.8 / 0.2 / link.bitsPerChannelUse), 1500);
    expect(Math.abs(ber / asNoise.ber - 1)).toBeLessThan(0.25);
  });
});

test.each([
  ["alamouti", { channel: "rician:1", txCorrelation: 0.8, receivers: 2, rxCorrelation: 0.5 }],
  ["uncoded", { channel: "block:64x2", receivers: 2, rxCorrelation: 0.5 }],
])("the LLRs of %s are true odds despite an estimation error", (name, options) => {
  const random = Random.fromSeed(4);
  const bits = Uint8Array.from({ length: 200_000 }, () => random.below(2));
  const llrs = new Float32Array(bits.length);
  BUILT_IN.link(reference(name), { ...options, estimationError: 0.3 })
    .soft()
    .pass(bits, llrs, 0.2, random);
  const wrong = total(bits.map((bit, i) => Number(llrs[i] < 0) ^ bit));
  const expected = total(llrs.map((llr) => 1 / (1 + Math.exp(Math.abs(llr)))));
  expect(Math.abs(wrong / expected - 1)).toBeLessThan(0.04);
});

describe("what cannot be honoured is refused", () => {
  const square = (a, b, c, d) => ({
    txCorrelation: [
      [a, b],
      [c, d],
    ],
  });
  test.each([
    ["alamouti", square(1, 0.5, 0.2, 1), /Hermitian/],
    ["alamouti", square(1, [0, 0.5], [0, 0.5], 1), /Hermitian/],
    ["alamouti", square(1, 1.2, 1.2, 1), /eigenvalue -0.2/],
    ["alamouti", square(2, 0, 0, 2), /averages 2/],
    ["alamouti", square(1, Number.NaN, 0, 1), /row 1, column 2/],
    ["alamouti", { txCorrelation: [[1, 0], [0]] }, /square/],
    ["alamouti", { txCorrelation: UNEVEN }, /3 × 3, but the link has 2 transmit/],
    ["alamouti", { rxCorrelation: IMAGINARY }, /has 1 receive antenna$/],
    ["alamouti", { txCorrelation: 1.1 }, /from -1 to 1/],
    ["alamouti", { estimationError: 2 }, /from 0 to 1/],
    ["alamouti", { channel: "rician:-1" }, /K from 0/],
    ["alamouti", { channel: "nakagami:2", txCorrelation: 0.5 }, /does not apply/],
    ["alamouti", { channel: "awgn", receivers: 2, rxCorrelation: 0.5 }, /does not apply/],
    ["rotation-2", { txCorrelation: 0.5 }, /one transmit antenna/],
  ])("%s with %j", (name, options, message) => {
    expect(() => BUILT_IN.link(reference(name), options)).toThrow(message);
  });

  test("but not a singular matrix that was rounded", () => {
    const steering = upTo(4).map((i) =>
      upTo(4).map((j) => [Math.cos, Math.sin].map((f) => Number(f(i - j).toFixed(3)))),
    );
    const { re, im } = drawChannels(channelModel({ txCorrelation: steering }, 4), 20_000, Random.fromSeed(1));
    expect(total([...re, ...im].map((x) => x * x)) / re.length).toBeCloseTo(1, 1);
  });

  test("by a plug-in's link that does not list it, even where its summary repeats the options", () => {
    const link = (_design, options) => ({ summary: { ...options }, honours: options.detector && ["rician"] });
    const registry = new FamilyRegistry({ families: [{ kind: "old", objectives: {}, link }] });
    const build = (options) => () => registry.link({ kind: "old" }, options);
    for (const options of [
      { txCorrelation: 0.5 },
      { rxCorrelation: 0.5 },
      { estimationError: 0.1 },
      { channel: "Rician:2" },
      { channel: "file:h.npy" },
    ]) {
      expect(build(options)).toThrow(/does not apply/);
      expect(build({ ...options, outer: "umts-turbo" })).toThrow(/does not apply/);
    }
    expect(build({ channel: "rician:2", detector: "new", estimationError: 0 })).not.toThrow();
  });
});
