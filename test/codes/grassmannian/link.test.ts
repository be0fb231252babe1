import { expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { designOf } from "../../../src/codes/grassmannian/design.js";
import { randomLines } from "../../../src/codes/grassmannian/lines.js";
import { BlockChannel } from "../../../src/codes/grassmannian/link/blocks.js";
import { range } from "../../../src/math/arrays.js";
import { Random } from "../../../src/math/random.js";
import { runBatch } from "../../../src/sim/statistics/tally.js";
import { confusion, fskErrorRate } from "../../support/definitions/grassmannian.js";

const design = (vectors) => ({ kind: "grassmannian", name: "mine", vectors });
const axes = (size) => design(range(size).map((i) => range(size).map((k) => Number(i === k))));
const pair = design([
  [2, 0, 0],
  [[0.36, 0.48], 0, [0, 0.8]],
]);
const FRAMES = 100_000;
const send = (link, snrDb, weighted = false) =>
  runBatch(link, { seed: 1, stream: "test", snrDb, index: 0, frames: FRAMES, weighted });

function expectRate(count, rate) {
  expect(Math.abs(count - FRAMES * rate)).toBeLessThan(4 * Math.sqrt(FRAMES * rate));
}

test.each([2, 3, 4])("%i orthogonal lines have the error rate of non-coherent FSK", (size) => {
  const link = BUILT_IN.link(axes(size), {});
  const [{ frameErrors, bitErrors }] = send(link, 5).parts;
  expect(link.bitsPerChannelUse).toBe(Math.log2(size) / size);
  expectRate(frameErrors, fskErrorRate(size, size * 10 ** 0.5));
  // Every wrong line is as likely, and the labels of three or four differ in 4/3 bits on average.
  expect(bitErrors / frameErrors).toBeCloseTo(size === 2 ? 1 : 4 / 3, 1);
});

test.each([1, 3])("two slanted lines have their exact error rate at %i receivers", (receivers) => {
  expectRate(
    send(BUILT_IN.link(pair, { receivers }), 2).parts[0].frameErrors,
    confusion(0.6, 3 * 10 ** 0.2, receivers),
  );
});

test.each([
  [axes(4), 1, 50, fskErrorRate(4, 4e5)],
  [pair, 3, 30, confusion(0.6, 3000, 3)],
])("importance sampling finds a rare error rate", (lines, receivers, snrDb, rate) => {
  const [total, squares] = send(BUILT_IN.link(lines, { receivers }), snrDb, true).weighted.fer;
  expect(Math.abs(total - FRAMES * rate)).toBeLessThan(4 * Math.sqrt(squares));
  expect(Math.sqrt(squares) / total).toBeLessThan(0.05);
});

test("the detector's guess never changes its decision", () => {
  const random = Random.fromSeed(1);
  const channel = new BlockChannel(randomLines(4, 9, random), 2);
  for (const noiseVariance of [1, 0.1, 0.01]) {
    channel.draw(noiseVariance, random);
    for (let block = 0; block < 100; block++) {
      channel.transmit(block, block % 9);
      const energies = range(9).map((line) => channel.energyAlong(line));
      expect(new Set(range(9).map((guess) => channel.detect(guess)))).toEqual(
        new Set([energies.indexOf(Math.max(...energies))]),
      );
    }
  }
});

test("soft output gives true probabilities", () => {
  const random = Random.fromSeed(2);
  const soft = BUILT_IN.link(designOf(randomLines(3, 8, random)), { receivers: 2 }).soft();
  const bits = Uint8Array.from(range(60_000), () => random.below(2));
  const llrs = new Float32Array(bits.length);
  soft.pass(bits, llrs, 0.5, random);
  // The bits are wrong as often as their LLRs say.
  const wrong = llrs.filter((llr, i) => Number(llr < 0) !== bits[i]).length;
  const promised = llrs.reduce((total, llr) => total + 1 / (1 + Math.exp(Math.abs(llr))), 0);
  expect(wrong / promised).toBeCloseTo(1, 1);
  expect(wrong / bits.length).toBeLessThan(0.25);
});

test.each([
  [{ channel: "rician:4" }, /must be rayleigh/],
  [{ modulation: "qpsk" }, /the lines are the constellation/],
  [{ estimationError: 0.1 }, /does not estimate/],
  [{ rxCorrelation: 0.5, receivers: 2 }, /independent Rayleigh/],
  [{ detector: "zf" }, /detector/],
  [{ outer: "umts-turbo" }, /power of two, not 3/],
])("%o is refused", (options, message) => {
  expect(() => BUILT_IN.link(axes(3), options)).toThrow(message);
});
