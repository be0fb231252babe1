import { expect, test } from "vitest";
import { sizeOf, symbolConstellations } from "../../../src/codes/stbc/design.js";
import { stbcFamily } from "../../../src/codes/stbc/family.js";
import { DifferenceSearch } from "../../../src/codes/stbc/search/differences.js";
import { reference } from "../../support/plain.js";

// (N, N_T, L), diversity, δ, and groups × real components, from a separate program that walked 4-QAM by brute
// force. δ is the least det(ΔᴴΔ) with QAM on the odd integers and a mean energy of Es in each entry.
const PUBLISHED = [
  ["golden", [4, 2, 2], 2, 3.2, [1, 8]],
  ["srinath-rajan-2x2", [4, 2, 2], 2, 3.2, [1, 8]],
  ["silver", [4, 2, 2], 2, 16 / 7, [1, 8]],
  ["sezginer-sari", [4, 2, 2], 2, 2, [1, 8]],
  ["ciod-4", [4, 4, 4], 4, 163.84, [4, 2]],
  ["qo-su-xia-4", [4, 4, 4], 4, 256, [2, 4]],
  ["qo-su-xia-8", [6, 8, 8], 8, (16 / 3) ** 8, [3, 4]],
  ["perfect-3x3", [9, 3, 3], 3, 64 / 49, [1, 18]],
  ["perfect-4x4", [16, 4, 4], 4, 256 / 1125, [1, 32]],
  ["perfect-4x2-punctured", [8, 4, 4], 4, 4096 / 1125, [1, 16]],
  ["srinath-rajan-4x2", [8, 4, 4], 4, 10.24, [1, 16]],
  ["djabba", [8, 4, 4], 4, 0.8304, [1, 16]],
  ["bhv", [8, 4, 4], 2, 0, [1, 16]],
  ["dsttd", [4, 4, 2], 2, 0, [1, 8]],
  ["four-group-6", [6, 6, 6], 6, 1243.64, [4, 3]],
  ["four-group-8", [8, 8, 8], 8, 8171.16, [4, 4]],
  ["liang-5", [10, 5, 15], 5, 6 ** 5, [20, 1]],
  ["liang-6", [20, 6, 30], 6, 6 ** 6, [40, 1]],
  ["tarokh-5", [8, 5, 16], 5, 8 ** 5, [16, 1]],
  ["tarokh-8", [8, 8, 16], 8, 8 ** 8, [16, 1]],
  ["sm-2", [2, 2, 1], 1, 0, [1, 4]],
  ["sm-4", [4, 4, 1], 1, 0, [1, 8]],
];

test.each(PUBLISHED)("%s has its published figures", (name, size, diversity, delta, [groups, components]) => {
  const design = reference(name);
  const { symbols, antennas, slots } = sizeOf(design);
  expect([symbols, antennas, slots]).toEqual(size);
  const search = new DifferenceSearch(design, symbolConstellations(design));
  expect(search.groups.map((group) => group.length)).toEqual(new Array(groups).fill(components));
  // The large codes meet their least determinant early, so a walk that is cut short finds it too.
  const found = search.run(name === "djabba" || name === "bhv" ? 6e8 : 3e7);
  expect(found.diversity).toBe(diversity);
  expect((found.codingGain * (2 * antennas) ** antennas) / (delta || 1)).toBeCloseTo(delta ? 1 : 0, 3);
});

test("a search without a link keeps the opponent that it had before the catalogue grew", () => {
  const against = (name) => stbcFamily.validation(reference(name), {}, [{ name: "cost" }]).against;
  expect(["four-group-8", "srinath-rajan-4x2", "qo-su-xia-8", "tarokh-8", "liang-5"].map(against)).toEqual([
    "evolved-8-5-8",
    "golden",
    "orthogonal-3-4-4",
    undefined,
    undefined,
  ]);
});

// The exponent e of the worst-case M^e hypotheses with square M-QAM, as the papers give it.
test.each(
  Object.entries({
    ...{
      golden: 2.5,
      "srinath-rajan-2x2": 2.5,
      silver: 2,
      "sezginer-sari": 2,
      "ciod-4": 0.5,
      "qo-su-xia-4": 1,
    },
    ...{ "qo-su-xia-8": 1, "perfect-3x3": 8.5, "perfect-4x2-punctured": 5.5, "srinath-rajan-4x2": 4.5 },
    ...{
      djabba: 4.5,
      bhv: 4.5,
      dsttd: 2,
      "four-group-6": 1,
      "four-group-8": 1.5,
      "liang-5": 0,
      "tarokh-8": 0,
    },
    ...{ "sm-2": 1, "sm-4": 3 },
  }),
)("%s decodes in M^%d", (name, exponent) => {
  expect(stbcFamily.decodingCost(reference(name), { modulation: "qam16" }).exponent).toBe(exponent);
});
