import { describe, expect, test } from "vitest";
import { symbolConstellations } from "../../src/codes/stbc/design.js";
import { stbcModel } from "../../src/codes/stbc/link/link.js";
import { Random } from "../../src/math/random.js";
import { namedConstellation } from "../../src/sim/constellation.js";
import { detectionGroups } from "../../src/sim/detectors/groups.js";
import { lazyRows } from "../../src/sim/linear/rows.js";
import {
  abs2,
  add,
  choices,
  complex,
  logSumExp,
  measure,
  mul,
  qpskBer,
  reference,
  sub,
  total,
  upTo,
} from "../support/plain.js";

test("labels follow the conventions", () => {
  const scaled = (name, factor) =>
    namedConstellation(name).points.map((point) => point.map((x) => Math.round(x * factor)).join());
  expect(scaled("16-QAM", Math.sqrt(10)).slice(0, 6)).toEqual([
    "-3,-3",
    "-3,-1",
    "-3,3",
    "-3,1",
    "-1,-3",
    "-1,-1",
  ]);
  expect(scaled("PAM4", Math.sqrt(5))).toEqual(["-3,0", "-1,0", "3,0", "1,0"]);
  expect(scaled("psk8", 10).slice(0, 4)).toEqual(["10,0", "7,7", "-7,7", "0,10"]);
});

/** Sends 64 codewords on the kernels, and rebuilds each from (2) with plain complex arithmetic. */
function sendRows(name, options, detector, soft, noiseVariance) {
  const design = reference(name);
  const model = stbcModel(design, options);
  const rows = lazyRows(model, detectionGroups(model, detector), soft)();
  rows.space.seed(Random.fromSeed(5));
  rows.space.kernels.fillBits(rows.labels, 16 * model.units.length);
  rows.space.kernels.fillGaussian(rows.fades, 16 * rows.model.fades, 1);
  rows.space.kernels.fillGaussian(rows.noise, 16 * rows.model.outputs, noiseVariance);
  rows.respond();
  rows.transmit();
  rows.detect(noiseVariance);

  const symbols = symbolConstellations(design, options.modulation);
  const [N, antennas] = [design.A.length, design.A[0][0].length];
  const mapping = design.mapping ?? upTo(2 * N).map((i) => 2 * (i % N) + Math.floor(i / N));
  const matrices = [...design.A, ...design.B];
  const words = choices(symbols.map(({ points }) => points)).map((x) =>
    design.A[0].map((row, t) =>
      row.map((_, i) =>
        matrices.reduce(
          (sum, matrix, n) => {
            const value = x.flat()[mapping[n]];
            return add(sum, mul(complex(matrix[t][i]), n < N ? [value, 0] : [0, value]));
          },
          [0, 0],
        ),
      ),
    ),
  );
  const scale = Math.sqrt((words.length * design.A[0].length) / total(words.flat(2).map(abs2)));
  return upTo(12).map((lane) => {
    const pairs = (address, count) =>
      upTo(count).map((i) => [i, i + count].map((row) => rows.space.floats[address / 4 + 64 * row + lane]));
    const word = (address) =>
      model.units.reduce(
        (value, unit, i) => value * unit.points.length + rows.space.integers[address / 4 + 64 * i + lane],
        0,
      );
    const [h, noise] = [pairs(rows.fades, model.fades), pairs(rows.noise, model.outputs)];
    const arrive = (G) =>
      upTo(options.receivers ?? 1).flatMap((r) =>
        G.map((row) =>
          row.reduce((sum, entry, i) => add(sum, mul(mul(entry, [scale, 0]), h[r * antennas + i])), [0, 0]),
        ),
      );
    const y = arrive(words[word(rows.labels)]).map((value, i) => add(value, noise[i]));
    const distances = words.map((G) => total(arrive(G).map((value, i) => abs2(sub(y[i], value)))));
    const llrs = upTo(Math.log2(words.length)).map(
      (bit) => rows.space.floats[rows.llrs / 4 + 64 * bit + lane],
    );
    return { distances, decided: word(rows.decided), llrs };
  });
}

describe.each([
  ["alamouti", { modulation: "qam16" }, "decoupled"],
  ["evolved-4-3-4", { modulation: "psk8" }, "decoupled"],
  ["mdc-qo-4-4-4-rotated", { modulation: "qpsk" }, "ml"],
  ["qo-4-4-4", {}, "ml"],
  ["golden", { receivers: 2 }, "ml"],
  ["golden", { modulation: "psk8" }, "ml"],
  ["golden", { modulation: "pam8", receivers: 2 }, "ml"],
])("%s with %o and %s detection", (name, options, detector) => {
  test("decides as a search of all codewords does", () => {
    for (const { distances, decided } of sendRows(name, options, detector, false, 0.3))
      expect(distances[decided]).toBeLessThan(Math.min(...distances) + 1e-4);
  });

  test("gives the LLRs of (19)", () => {
    for (const { distances, llrs } of sendRows(name, options, detector, true, 0.4)) {
      const side = (bit, value) =>
        logSumExp(
          distances.flatMap((distance, word) =>
            ((word >> (llrs.length - 1 - bit)) & 1) === value ? [-distance / 0.4] : [],
          ),
        );
      for (const [bit, llr] of llrs.entries()) expect(llr).toBeCloseTo(side(bit, 0) - side(bit, 1), 2);
    }
  });
});

test("ML finds the groups that the literature gives", () => {
  const sizes = (name) =>
    detectionGroups(stbcModel(reference(name), { modulation: "qam16", rotation: 0 }), "ml")
      .map(({ components }) => components.length)
      .join("");
  expect(["orthogonal-3-4-4", "evolved-4-4-4", "mdc-qo-4-4-4", "golden"].map(sizes)).toEqual([
    "111111",
    "11111111",
    "2222",
    "8",
  ]);
});

test.each([
  ["alamouti", {}, qpskBer(10, 2)],
  ["alamouti", { detector: "decoupled", receivers: 2 }, qpskBer(10, 4, 1, 2)],
  ["alamouti", { channel: "nakagami:0.5" }, qpskBer(10, 2, 0.5)],
  ["alamouti", { channel: "nakagami:2.5", rotation: 20 }, qpskBer(10, 2, 2.5)],
  ["orthogonal-3-4-4", {}, qpskBer(10, 4)],
  ["evolved-4-4-4", { detector: "decoupled" }, qpskBer(10, 2)],
  ["uncoded", { modulation: "bpsk" }, qpskBer(10, 1)],
  ["unspread", { receivers: 3 }, qpskBer(10, 3, 1, 3)],
])("%s with %o meets the closed form", (name, options, expected) => {
  const { ber, error } = measure(name, options, 10, name === "unspread" ? 3e5 : 2e6);
  expect(Math.abs(ber - expected)).toBeLessThan(4 * error);
});

test("the closed form itself, and AWGN", () => {
  expect(qpskBer(10, 2)).toBeCloseTo(5.528e-3, 6);
  const { ber, error } = measure("alamouti", { channel: "awgn" }, 10 * Math.log10(2), 1e6);
  expect(Math.abs(ber - 0.02275013)).toBeLessThan(4 * error);
});

test("decoupled detection of a code that interferes has a floor, and ML has none", () => {
  expect(
    measure("mdc-qo-4-4-4", { detector: "decoupled", modulation: "qam16" }, 40, 2e4).ber,
  ).toBeGreaterThan(0.01);
  expect(measure("mdc-qo-4-4-4", { modulation: "qam16" }, 40, 2e4).ber).toBeLessThan(1e-4);
});
