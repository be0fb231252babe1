import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { logSumExp, measure, qpskBer, reference, total, upTo } from "../../support/plain.js";
import { denseCode, sendRow } from "../../support/rows.js";

/** The textbook filter W = (HᵀH + Λ)⁻¹Hᵀ, with each output divided by its own gain, and the variance of what is left. */
function filter({ H, y }, energy, noiseVariance, detector) {
  const channel = new Matrix(H).transpose();
  const shift = detector === "mmse" ? noiseVariance / 2 / energy : 0;
  const W = inverse(channel.transpose().mmul(channel).add(Matrix.eye(H.length).mul(shift))).mmul(
    channel.transpose(),
  );
  const gains = W.mmul(channel).to2DArray();
  return W.to2DArray().map((row, i) => {
    const interference = energy * total(gains[i].map((gain, j) => (j === i ? 0 : gain ** 2)));
    const noise = (noiseVariance / 2) * total(row.map((weight) => weight ** 2));
    return {
      estimate: total(row.map((weight, k) => weight * y[k])) / gains[i][i],
      variance: (interference + noise) / gains[i][i] ** 2,
    };
  });
}

describe.each([
  ["zf", "Golden with 16-QAM", reference("golden"), { receivers: 2, modulation: "qam16" }],
  ["mmse", "Golden with 16-QAM", reference("golden"), { receivers: 2, modulation: "qam16" }],
  ["mmse", "Golden on one receiver", reference("golden"), {}],
  ["zf", "a dense code with 8-PSK", denseCode(3, 2, 3), { receivers: 2, modulation: "psk8" }],
  ["mmse", "a dense code with 8-PSK", denseCode(3, 2, 3), { modulation: "psk8" }],
  ["mmse", "a dense (8,4,4) code with 64-QAM", denseCode(8, 4, 4), { receivers: 2, modulation: "qam64" }],
  ["zf", "a code of two groups", reference("qo-4-4-4"), {}],
])("%s on %s", (detector, _, design, options) => {
  const noiseVariance = 0.2;
  function eachUnit(soft, check) {
    const { model, codeword } = sendRow(design, options, { detector, soft, noiseVariance });
    for (const word of upTo(8).map(codeword)) {
      const outputs = filter(word, 0.5, noiseVariance, detector);
      for (const [index, { components, points }] of model.units.entries()) {
        const distances = (weigh) =>
          points.map((point) =>
            total(
              components.map((c, axis) =>
                weigh((outputs[c].estimate - point[axis]) ** 2, outputs[c].variance),
              ),
            ),
          );
        check(word, index, distances, Math.log2(points.length));
      }
    }
  }

  test("decides for the point nearest to the unbiased estimate", () => {
    eachUnit(false, ({ decided }, index, distances) => {
      const squares = distances((square) => square);
      expect(decided[index]).toBe(squares.indexOf(Math.min(...squares)));
    });
  });

  test("gives the LLRs of Gaussian noise and interference", () => {
    eachUnit(true, ({ llrs }, index, distances, bits) => {
      const logs = distances((square, variance) => -square / (2 * variance));
      for (const bit of upTo(bits)) {
        const side = (value) =>
          logSumExp(logs.filter((_, label) => ((label >> (bits - 1 - bit)) & 1) === value));
        const exact = side(0) - side(1);
        if (Math.abs(exact) < 60) expect(llrs[index * bits + bit]).toBeCloseTo(exact, 2);
        else expect(llrs[index * bits + bit] * Math.sign(exact)).toBeGreaterThan(59);
      }
    });
  });
});

// After zero forcing, each stream of spatial multiplexing has N_R − N_T + 1 branches (Winters, Salz and Gitlin 1994).
test.each([
  ["sm-2", { receivers: 2, detector: "zf" }, 10, 2e5, qpskBer(10, 1)],
  ["sm-2", { receivers: 2, detector: "zf" }, 40, 3e6, qpskBer(40, 1)],
  ["sm-2", { receivers: 4, detector: "zf" }, 3, 2e5, qpskBer(3, 3, 1, 3)],
  ["sm-4", { receivers: 5, detector: "zf", rotation: 25 }, 8, 1e5, qpskBer(8, 2, 1, 2)],
  [
    "sm-2",
    { receivers: 2, detector: "zf", estimationError: 0.05 },
    10,
    2e5,
    qpskBer(10 * Math.log10(0.95 / (1 / 40 + 0.05) / 4), 1),
  ],
  ["alamouti", { detector: "mmse" }, 10, 3e5, qpskBer(10, 2)],
])("%s with %o at %d dB meets the closed form", (name, options, ebn0, frames, expected) => {
  const { ber, error } = measure(name, options, ebn0, frames);
  expect(Math.abs(ber - expected)).toBeLessThan(4 * error);
});

test("zero forcing keeps its precision in the deep fades of 60 dB", () => {
  for (const seed of upTo(8)) {
    const { model, codeword } = sendRow(
      denseCode(4, 2, 2),
      { receivers: 2, modulation: "qam4096" },
      { detector: "zf", noiseVariance: 1e-6, seed },
    );
    for (const word of upTo(64).map(codeword)) {
      for (const [index, { estimate, variance }] of filter(word, 0.5, 1e-6, "zf").entries()) {
        const distances = model.units[index].points.map(([x]) => Math.abs(x - estimate));
        expect(distances[word.decided[index]] - Math.min(...distances)).toBeLessThan(
          0.05 * Math.sqrt(variance),
        );
      }
    }
  }
});

test("a rotation is detected alike as an angle and as part of the matrices", () => {
  const code = denseCode(2, 2, 2);
  const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
  const mix = (first, second, p, q) =>
    first.map((matrix, n) =>
      matrix.map((row, t) =>
        row.map(([re, im], i) => [p * re - q * second[n][t][i][1], p * im + q * second[n][t][i][0]]),
      ),
    );
  // aA + jbB with a + jb turned by θ is a(A cos θ + jB sin θ) + jb(B cos θ + jA sin θ).
  const folded = { kind: "stbc", A: mix(code.A, code.B, c, s), B: mix(code.B, code.A, c, s) };
  for (const modulation of ["qam16", "bpsk"]) {
    const angled = measure(code, { detector: "mmse", modulation, rotation: (0.3 * 180) / Math.PI }, 8, 2e5);
    const plain = measure(folded, { detector: "mmse", modulation }, 8, 2e5);
    expect(Math.abs(angled.ber - plain.ber)).toBeLessThan(4 * Math.hypot(angled.error, plain.error));
  }
});

test("on one antenna and behind the turbo code, ML beats MMSE, and MMSE beats zero forcing", () => {
  const bers = (design, options, ebn0, frames) =>
    ["ml", "mmse", "zf"].map((detector) => measure(design, { ...options, detector }, ebn0, frames).ber);
  for (const [ml, mmse, zf] of [
    bers(denseCode(3, 1, 3), { channel: "block:3x4" }, 12, 2e4),
    bers("golden", { receivers: 2, outer: "umts-turbo:k=200,iterations=4" }, -0.5, 200),
  ]) {
    expect(ml).toBeLessThan(mmse);
    expect(mmse).toBeLessThan(zf);
  }
});

test("zero forcing is refused where the components cannot be separated", () => {
  const link = (design, options) => () => BUILT_IN.link(design, { ...options, detector: "zf" });
  expect(link(reference("golden"), {})).toThrow(/the 8 real components .* only 4 real values are received/);
  const { A, B } = denseCode(1, 2, 2);
  expect(link({ kind: "stbc", A: [A[0], A[0]], B: [B[0], B[0]] }, { receivers: 3 })).toThrow(
    /only 2 of the received values independent/,
  );
  expect(link(reference("golden"), { modulation: "bpsk", rotation: 10 })).not.toThrow();
});
