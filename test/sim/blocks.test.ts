import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import {
  createChannel,
  customConstellation,
  gaussianNoise,
  linearLink,
  modemLink,
} from "../../src/sim/blocks.js";
import { namedConstellation } from "../../src/sim/constellation.js";
import { runBatch } from "../../src/sim/statistics/tally.js";

const FRAMES = 200_000;
const bpsk = namedConstellation("bpsk");
const J = [0, 1];
const ONE_ANTENNA = [[[7]], [[[0, 7]]]];

function expectBer(link, snrDb, ber) {
  const { parts } = runBatch(link, { seed: 1, stream: "blocks", snrDb, index: 0, frames: FRAMES });
  const measured = parts[0].bitErrors / (FRAMES * link.bitsPerFrame);
  expect(Math.abs(measured - ber)).toBeLessThan(4 * Math.sqrt(ber / FRAMES));
}

/** BPSK on one and on two Rayleigh branches, each of the mean SNR `snr` (Proakis, Digital Communications). */
const oneBranch = (snr) => (1 - Math.sqrt(snr / (1 + snr))) / 2;
const twoBranches = (snr) => oneBranch(snr) ** 2 * (3 - 2 * oneBranch(snr));

test("a linear link of Alamouti's code has two branches of half the power, whatever the matrices' scale", () => {
  const minusJ = [0, -1];
  const matrices = [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [J, 0],
      [0, minusJ],
    ],
    [
      [0, 1],
      [-1, 0],
    ],
    [
      [0, J],
      [J, 0],
    ],
  ];
  expectBer(linearLink({ symbols: [bpsk, bpsk], matrices }), 0, twoBranches(0.5));
  expectBer(linearLink({ symbols: [bpsk], matrices: ONE_ANTENNA }, { receivers: 2 }), 0, twoBranches(1));
});

test("the energy of symbols whose mean is not 0 is counted in full", () => {
  const onOff = customConstellation([0, 5]);
  expectBer(linearLink({ symbols: [onOff], matrices: ONE_ANTENNA }), 0, oneBranch(0.5));
  // The points 0 and 1 plus the points 0 and 2 are four levels of mean energy 7/2, which are 4-PAM of energy 5/4 but for their mean.
  const summed = linearLink({ symbols: [onOff, onOff], matrices: [[[1]], [[0]], [[2]], [[0]]] });
  const { parts } = runBatch(summed, { seed: 1, stream: "blocks", snrDb: 10, index: 0, frames: FRAMES });
  expect(parts[0].frameErrors / FRAMES).toBeCloseTo(1.5 * oneBranch(10 / (4 * 3.5)), 2);
});

const antipodal = {
  modulation: "bpsk",
  detector: "ml",
  bits: 1,
  uses: 1,
  nanoseconds: 5,
  modulate: (bits, sent) => sent.re.set(Float32Array.from(bits, (bit) => 2 * bit - 1)),
  detect({ gains, received }, _noiseVariance, decided) {
    for (let i = 0; i < decided.length; i++)
      decided[i] = gains.re[i] * received.re[i] + gains.im[i] * received.im[i] > 0;
    return 0;
  },
};

test("a modem's link adds the channel and the receive antennas", () => {
  expectBer(modemLink(antipodal), 0, oneBranch(1));
  expectBer(modemLink(antipodal, { receivers: 2, modulation: "BPSK" }), 0, twoBranches(1));
});

test("a channel gives gains of unit power and noise of the variance asked for", () => {
  const random = Random.fromSeed(1);
  const power = (values) => values.reduce((total, value) => total + value * value, 0) / values.length;
  const sent = gaussianNoise(FRAMES, 2, random);
  expect([power(sent.re), power(sent.im)]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  const { gains: h, received: y } = createChannel({ channel: "nakagami:2" }).pass(sent, 0.5, random);
  expect(power(h.re) + power(h.im)).toBeCloseTo(1, 1);
  expect(power(y.re.map((value, i) => value - h.re[i] * sent.re[i] + h.im[i] * sent.im[i]))).toBeCloseTo(
    0.25,
    2,
  );
});

test.each([
  [() => customConstellation([1, 2, 3]), /not 3/],
  [() => customConstellation([0, 0]), /not all 0/],
  [() => linearLink({ symbols: [bpsk], matrices: [[[1]]] }), /two matrices/],
  [() => linearLink({ symbols: [bpsk], matrices: [[[0]], [[0]]] }), /not all 0/],
  [() => linearLink({ symbols: [bpsk], matrices: ONE_ANTENNA }, { modulation: "qpsk" }), /sends bpsk/],
  [() => modemLink(antipodal, { rotation: 10 }), /fixed/],
  [() => modemLink(antipodal, { detector: "mmse" }), /detector is ml/],
  [() => modemLink({ ...antipodal, nanoseconds: undefined }), /nanoseconds/],
])("what a block cannot do is refused (%#)", (build, cause) => {
  expect(build).toThrow(cause);
});
