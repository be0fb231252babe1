import { afterEach, expect, test, vi } from "vitest";
import { reference, upTo } from "../../support/plain.js";
import { denseCode, sendRow } from "../../support/rows.js";

afterEach(() => vi.restoreAllMocks());

/** The labels of the nearest codeword, by trying them all. */
function nearest(units, { H, y }) {
  let best = { distance: Infinity };
  const visit = (labels, rest) => {
    const unit = units[labels.length];
    if (!unit) {
      const distance = rest.reduce((sum, value) => sum + value * value, 0);
      if (distance < best.distance) best = { distance, labels };
      return;
    }
    for (const [label, point] of unit.points.entries()) {
      visit(
        [...labels, label],
        rest.map((value, i) =>
          unit.components.reduce((left, c, axis) => left - H[c][i] * point[axis], value),
        ),
      );
    }
  };
  visit([], y);
  return best.labels;
}

const twice = (design) => ({ ...design, A: [...design.A, design.A[0]], B: [...design.B, design.B[0]] });

const CODES = [
  ["Golden", reference("golden"), { receivers: 2 }],
  ["Golden on one receiver", reference("golden"), {}],
  ["Golden with 8-PSK", reference("golden"), { modulation: "psk8", receivers: 2 }],
  ["a dense code of odd size", denseCode(9, 3, 3), { modulation: "bpsk", receivers: 2 }],
  ["a dense code with 16-QAM", denseCode(3, 2, 3), { modulation: "qam16" }],
  ["a dense code with rotated BPSK", denseCode(7, 2, 4), { modulation: "bpsk", rotation: 20 }],
];

test.each(CODES)("%s is decided as by a search of all codewords", (_, design, options) => {
  for (const noiseVariance of [2, 0.1]) {
    const { model, codeword } = sendRow(design, options, { noiseVariance });
    for (const word of upTo(12).map(codeword)) expect(word.decided).toEqual(nearest(model.units, word));
  }
});

test.each([
  ...CODES,
  ["Srinath and Rajan's 4×2 code", reference("srinath-rajan-4x2"), { receivers: 2 }],
  ["a dense (8,4,4) code", denseCode(8, 4, 4), { receivers: 2 }],
  ["a small code with equal codewords", twice(denseCode(3, 2, 2)), { receivers: 2 }],
  ["a large code with equal codewords", twice(denseCode(5, 2, 3)), { receivers: 2 }],
])("%s is decided alike with wrong hints, and by the detector that settles ties", (_, design, options) => {
  for (const [seed, noiseVariance] of [1e3, 3, 1, 0.3, 0.03, 1e-6].entries()) {
    const decisions = (change) => {
      const { model, rows } = sendRow(design, options, { noiseVariance, seed, beforeDetection: change });
      vi.restoreAllMocks();
      return rows.space.integers.slice(rows.decided / 4, rows.decided / 4 + 64 * model.units.length);
    };
    const hinted = decisions();
    expect(
      decisions(({ space, labels, model }) => space.kernels.fillBits(labels, 16 * model.units.length)),
    ).toEqual(hinted);

    // A tolerance this wide leaves every codeword in doubt.
    const doubtAll = ({ space }) => {
      const { kernels } = space;
      const searchFromHints = (...args) => kernels.searchFromHints(...args.with(5, 1e6));
      vi.spyOn(space, "kernels", "get").mockReturnValue({ ...kernels, searchFromHints });
    };
    expect(decisions(doubtAll)).toEqual(hinted);
  }
});
