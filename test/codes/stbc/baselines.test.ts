import { expect, test } from "vitest";
import { stbcFamily } from "../../../src/codes/stbc/family.js";
import { choices, complex, randomDesigns, reference, total, upTo } from "../../support/plain.js";

const { baselines, decodingCost, hasEqualCodewords } = stbcFamily;
const angles = (name, modulation) =>
  baselines.prepare({ label: name, design: reference(name) }, reference(name), { modulation }).design
    .rotation;

test("a reference takes the published best angle of each constellation", () => {
  expect(angles("mdc-qo-4-4-4-rotated", "qpsk")).toEqual([13.28, 13.28, 13.28, 13.28]);
  expect(angles("mdc-qo-4-4-4", "qam64")[0]).toBe(13.28);
  expect(angles("mdc-qo-4-4-4", "psk8")[0]).toBeCloseTo(4.9, 1);
  expect(angles("qo-4-4-4", "qam16")).toEqual([0, 0, 45, 45]);
  expect(angles("qo-4-4-4", "psk8")).toEqual([0, 0, 22.5, 22.5]);
  for (const name of ["golden", "ciod-4", "alamouti", "srinath-rajan-4x2"])
    expect(angles(name, "qpsk")).toBeUndefined();
});

test("candidates carry the design's bits a channel use on the design's antennas", () => {
  const offered = (name, link) => baselines.candidates(reference(name), link);
  const described = (list) => list.map(({ label, changes }) => [label, ...changes].join(", "));
  expect(described(offered("golden", {}))).toContain("ref:alamouti, qam16");
  const five = offered("evolved-8-5-8", {});
  expect(described(five)).toEqual(
    expect.arrayContaining([
      "ref:alamouti, qpsk, on antennas 1 5",
      "ref:liang-5, psk8",
      "ref:tarokh-5, qam16",
      "ref:four-group-8, qpsk, its columns 1 3 5 6 8",
    ]),
  );
  for (const { design, link } of five) {
    expect(design.A[0][0]).toHaveLength(5);
    expect(stbcFamily.link(design, { ...link, rotation: undefined }).bitsPerChannelUse).toBe(2);
  }
});

test("decoding costs count hypotheses, so they compare across constellations", () => {
  const cost = (name, link) => decodingCost(reference(name), link).hypothesesPerBit;
  // Golden: 16 values of four components, times two pairs with two values each, for 8 bits.
  expect([cost("golden", {}), cost("alamouti", { modulation: "qam16" })]).toEqual([8, 0.5]);
  expect(cost("golden", { detector: "mmse" })).toBe(1);
  const turned = { ...reference("mdc-qo-4-4-4"), rotation: [13.28, 13.28, 13.28, 13.28] };
  expect(decodingCost(turned, { modulation: "qam16" })).toMatchObject({
    groups: [2, 2, 2, 2],
    exponent: 0.5,
  });
});

test("equal codewords are found exactly where brute force finds them", () => {
  const found = randomDesigns({ kind: "stbc", symbols: 3, antennas: 2, slots: 2 }, 30).map(({ design }) => {
    const rows = [
      ...design.A.map((A) => A.flat().flatMap(complex)),
      ...design.B.map((B) => B.flat().flatMap((b) => [0, b])),
    ];
    const codewords = choices(rows.map(() => [1, -1])).map((signs) =>
      upTo(8)
        .map((i) => total(rows.map((row, n) => signs[n] * row[i])))
        .join(),
    );
    expect(hasEqualCodewords(design, {})).toBe(new Set(codewords).size < codewords.length);
    return hasEqualCodewords(design, {});
  });
  expect(new Set(found).size).toBe(2);
  // Two symbols in one slot have dependent matrices. At twice the amplitude, they make 16-QAM.
  const layered = (gain) => ({ kind: "stbc", name: "", A: [[[1]], [[gain]]], B: [[[1]], [[gain]]] });
  expect([1, 2].map((gain) => hasEqualCodewords(layered(gain), {}))).toEqual([true, false]);
  expect(hasEqualCodewords(layered(2), { modulation: "qam16" })).toBe(true);
});
