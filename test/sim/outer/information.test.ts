import { expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { Random } from "../../../src/math/random.js";
import { measureInformation } from "../../../src/sim/outer/information.js";
import { reference } from "../../support/plain.js";

// Binary signalling at rate 1/2 needs an Eb/N0 of 0.187 dB without fading, and 1.83 dB in known Rayleigh fading.
test.each([
  ["awgn", 0.187],
  ["rayleigh", 1.83],
])("QPSK on the channel %s carries half a bit in each bit at %d dB", (channel, ebn0) => {
  const soft = BUILT_IN.link(reference("uncoded"), { channel }).soft();
  const { value, variance } = measureInformation(soft, 400_000, 10 ** (-ebn0 / 10), Random.fromSeed(1));
  expect(Math.sqrt(variance)).toBeLessThan(0.002);
  expect(Math.abs(value - 0.5)).toBeLessThan(4 * Math.sqrt(variance));
});
