import { expect, test } from "vitest";
import { Random } from "../../../src/math/random.js";
import { parseChannel } from "../../../src/sim/channels/named.js";
import { createSignal, drawSignal, gaussianSource } from "../../../src/sim/kernels/draws.js";
import { Workspace } from "../../../src/sim/kernels/workspace.js";
import { upTo } from "../../support/plain.js";

/** xoshiro128++, one lane. */
function plainBits(state) {
  const rotate = (x, k) => (x << k) | (x >>> (32 - k));
  return () => {
    const result = (rotate((state[0] + state[3]) | 0, 7) + state[0]) | 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  };
}

test("the kernel's Gaussians are Box–Muller on xoshiro128++", () => {
  const space = new Workspace();
  const out = space.allocate(32 * 2000) / 4;
  space.seed(Random.fromSeed(1));
  const state = space.kernels.randomStateAddress() / 4;
  const lanes = upTo(4).map((lane) =>
    plainBits(Int32Array.from(upTo(4), (word) => space.integers[state + 4 * word + lane])),
  );
  space.kernels.fillGaussian(4 * out, 2000, 3);
  const bits = upTo(16_000).map((i) => lanes[i % 4]());
  const errors = upTo(8000).map((i) => {
    const radius = Math.sqrt(-3 * Math.log(((bits[i] >>> 1) + 0.5) / 2 ** 31));
    const angle = Math.PI * (bits[8000 + i] / 2 ** 32 + (bits[8000 + i] & 1));
    return (
      Math.hypot(
        space.floats[out + i] - radius * Math.cos(angle),
        space.floats[out + 8000 + i] - radius * Math.sin(angle),
      ) / radius
    );
  });
  expect(Math.max(...errors)).toBeLessThan(3e-6);
});

const within = (count, expected) =>
  expect(Math.abs(count - expected)).toBeLessThan(4.5 * Math.sqrt(expected));

test("the noise has the normal tails out to 5σ, and the fades their depth", () => {
  const signal = createSignal(1e6);
  const random = Random.fromSeed(2);
  const beyond = new Float64Array(8);
  let deep = 0;
  for (const _ of upTo(60)) {
    drawSignal(signal, gaussianSource(2), random);
    const { re, im } = signal;
    for (let i = 0; i < 1e6; i++) {
      beyond[Math.floor(Math.abs(re[i]))]++;
      beyond[Math.floor(Math.abs(im[i]))]++;
      if (re[i] ** 2 + im[i] ** 2 < 2e-6) deep++;
    }
  }
  // 2Q(1) … 2Q(5), from tables.
  for (const [i, tail] of [0.3173105, 0.04550026, 2.699796e-3, 6.334248e-5, 5.733031e-7].entries())
    within(
      beyond.subarray(i + 1).reduce((a, b) => a + b),
      1.2e8 * tail,
    );
  within(deep, 60);
});

test.each([
  // The power is gamma of shape m: a normal's square for m = ½, exponential for 1, and Erlang for 2.
  [0.5, { 0.0001: 0.00797871, 1: 0.682689, 9: 0.9973 }],
  [1, { 0.001: 1 - Math.exp(-0.001), 2: 1 - Math.exp(-2) }],
  [2, { 0.05: 1 - 1.1 * Math.exp(-0.1), 2: 1 - 5 * Math.exp(-4) }],
])("Nakagami fading with m = %d has its distribution and a uniform phase", (m, chances) => {
  const signal = createSignal(1e6);
  drawSignal(signal, parseChannel(`nakagami:${m}`).fading, Random.fromSeed(3));
  const count = (holds) => signal.re.filter((re, i) => holds(re, signal.im[i])).length;
  for (const [power, chance] of Object.entries(chances))
    within(
      count((re, im) => re * re + im * im < Number(power)),
      1e6 * chance,
    );
  within(
    count((re, im) => re < im && im < 0),
    1e6 / 8,
  );
});
