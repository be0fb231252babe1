import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/math/random.js";
import { TurboCode } from "../../../src/sim/outer/turbo.js";
import { umtsInterleaver } from "../../../src/sim/outer/umts-interleaver.js";
import { choices, logSumExp, measure, upTo } from "../../support/plain.js";

const random = Random.fromSeed(1);
const digest = (values) => createHash("sha256").update(values.join()).digest("hex").slice(0, 24);

describe("the UMTS turbo code", () => {
  // Digests of the permutations that IT++ 4.3.1 gives.
  test.each([
    [40, "72e02b39361c8d1360b78d68"],
    [160, "615d873e72950aa46008f42b"],
    [481, "35ffa92eb559988a5faf52f1"],
    [4500, "86866cf4d3eadd2481e65a1a"],
  ])("has the standard's interleaver for K = %i", (k, expected) => {
    expect(digest(umtsInterleaver(k))).toBe(expected);
  });

  test("and for every K from 40 to 5114", () => {
    expect(digest(upTo(5075).map((i) => digest(umtsInterleaver(40 + i))))).toBe("1541dd535b4134653cfc9a8f");
  });

  /** One step of the constituent code, (1 + D + D³)/(1 + D² + D³), with the newest bit highest. */
  function step(state, input) {
    const fed = input ^ ((state >> 1) & 1) ^ (state & 1);
    return { next: 4 * fed + (state >> 1), parity: fed ^ (state >> 2) ^ (state & 1) };
  }

  function plainExtrinsics(inputs, parities, combine) {
    const branches = choices([upTo(8), [0, 1]]).map(([state, input]) => ({
      state,
      input,
      ...step(state, input),
    }));
    const gamma = (branch, t) => -branch.input * inputs[t] - branch.parity * parities[t];
    const edge = upTo(8).map((state) => (state === 0 ? 0 : -1e9));
    const [alphas, betas] = [[edge], [edge]];
    for (const t of upTo(inputs.length)) {
      alphas.push(
        upTo(8).map((s) =>
          combine(branches.filter(({ next }) => next === s).map((b) => alphas[t][b.state] + gamma(b, t))),
        ),
      );
      betas.unshift(
        upTo(8).map((s) =>
          combine(
            branches
              .filter(({ state }) => state === s)
              .map((b) => betas[0][b.next] + gamma(b, inputs.length - 1 - t)),
          ),
        ),
      );
    }
    const side = (t, bit) =>
      combine(
        branches
          .filter(({ input }) => input === bit)
          .map((b) => alphas[t][b.state] + gamma(b, t) + betas[t + 1][b.next]),
      );
    return inputs.map((input, t) => side(t, 0) - side(t, 1) - input);
  }

  test("encodes by its polynomials, ends both trellises, and punctures alternately", () => {
    const code = new TurboCode({ k: 40, rate: "1/2" });
    const word = Uint8Array.from(upTo(code.positions), () => random.below(2));
    code.encode(word);
    [upTo(40), [...umtsInterleaver(40)]].forEach((order, encoder) => {
      const end = [...order, ...upTo(3).map((i) => 40 + 3 * encoder + i)].reduce((state, position, t) => {
        expect(word[46 + 43 * encoder + t]).toBe(step(state, word[position]).parity);
        return step(state, word[position]).next;
      }, 0);
      expect(end).toBe(0);
    });
    expect([code.sent.length, ...code.sent.subarray(0, 6)]).toEqual([92, 0, 46, 1, 90, 2, 48]);
  });

  test.each([
    ["log-map", logSumExp, 0.05],
    ["max-log", (values) => Math.max(...values), 1e-3],
  ])("decodes as a plain %s does", (decoder, combine, tolerance) => {
    const code = new TurboCode({ k: 40, rate: "1/3", decoder, iterations: 2 });
    const llrs = code.channelLlrs();
    llrs.set(llrs.map(() => 0.5 + 1.5 * random.normal()));
    const posterior = code.decode();
    for (const lane of upTo(4)) {
      const at = (position) => llrs[4 * position + lane];
      const extrinsic = new Array(40).fill(0);
      const final = [];
      for (const encoder of [0, 1, 0, 1]) {
        const order = encoder === 0 ? upTo(40) : [...umtsInterleaver(40)];
        const inputs = [
          ...order.map((i) => at(i) + extrinsic[i]),
          ...upTo(3).map((i) => at(40 + 3 * encoder + i)),
        ];
        const gained = plainExtrinsics(
          inputs,
          upTo(43).map((t) => at(46 + 43 * encoder + t)),
          combine,
        );
        for (const [t, i] of order.entries()) [extrinsic[i], final[i]] = [gained[t], inputs[t] + gained[t]];
      }
      expect(Math.max(...final.map((llr, i) => Math.abs(llr - posterior[4 * i + lane])))).toBeLessThan(
        tolerance,
      );
    }
  });

  // Frame errors of IT++ 4.3.1 at K = 4500, rate 1/3, BPSK in AWGN.
  test.each([
    ["log-map", 0.1, 62, 200],
    ["log-map", 0.2, 23, 400],
    ["max-log", 0.5, 65, 200],
    ["max-log", 0.6, 48, 400],
  ])("with %s at %d dB meets the reference curve", (decoder, ebn0, errors, frames) => {
    const { fer } = measure(
      "uncoded",
      { channel: "awgn", modulation: "bpsk", outer: `umts-turbo:decoder=${decoder}` },
      ebn0,
      400,
    );
    const pooled = (errors + 400 * fer) / (frames + 400);
    expect(Math.abs(fer - errors / frames)).toBeLessThan(
      3.5 * Math.sqrt(pooled * (1 - pooled) * (1 / frames + 1 / 400)),
    );
  });

  test.each([
    ["evolved-4-3-4", { modulation: "psk8" }],
    ["rotation-3", {}],
    ["uncoded", { channel: "block:32x8" }],
  ])("cleans up %s", (name, options) => {
    expect(measure(name, options, 12, 2000).ber).toBeGreaterThan(1e-3);
    expect(measure(name, { ...options, outer: "umts-turbo:k=501,rate=1/2" }, 12, 40).ber).toBe(0);
  });
});
