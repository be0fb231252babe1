import { expect, test } from "vitest";
import { mustReachRank, rankAndDeterminant } from "../../../src/codes/stbc/differences/rank.js";
import { stbcMetrics } from "../../../src/codes/stbc/metrics.js";
import { Random } from "../../../src/math/random.js";
import { diversityAndGain } from "../../support/definitions/stbc.js";
import { reference, upTo } from "../../support/plain.js";
import { denseCode } from "../../support/rows.js";

/** The least det(ΔᴴΔ) as the papers quote it: QAM on the odd integers, and a mean energy of Es in each entry. */
const quoted = (gain, antennas) => gain * (2 * antennas) ** antennas;

test.each([
  ["srinath-rajan-4x2", 4, 10.24],
  ["perfect-4x2-punctured", 4, 4096 / 1125],
  ["djabba", 4, 0.8304],
  ["perfect-3x3", 3, 64 / 49],
  ["bhv", 2, 0],
])(
  "%s has its published diversity and least determinant, within the default budget",
  (name, diversity, delta) => {
    const found = stbcMetrics(reference(name));
    expect(found.diversity).toBe(diversity);
    expect(quoted(found.codingGain, found.antennas)).toBeCloseTo(delta, 4);
  },
);

/** Each column of each matrix holds a single ±1. */
function sparseCode(symbols, antennas, slots, seed) {
  const random = Random.fromSeed(seed);
  const matrix = () => {
    const rows = random.shuffle(upTo(slots));
    return upTo(slots).map((t) => upTo(antennas).map((i) => (rows[i] === t ? 2 * random.below(2) - 1 : 0)));
  };
  return { kind: "stbc", A: upTo(symbols).map(matrix), B: upTo(symbols).map(matrix) };
}

/** The last matrix is changed so that one difference, in every component, has only its first `rank` columns. */
function withWeakDifference(code, rank) {
  const others = [...code.A.map((matrix) => [matrix, 0]), ...code.B.slice(1).map((matrix) => [matrix, 1])];
  const cancelling = (t, i) =>
    others.reduce(
      ([re, im], [matrix, isB], n) => {
        const [a, b] = matrix[t][i].map((part) => (n % 3 ? part : -part));
        return isB ? [re - a, im - b] : [re - b, im + a];
      },
      [0, 0],
    );
  const changed = code.B[0].map((row, t) => row.map((entry, i) => (i < rank ? entry : cancelling(t, i))));
  return { ...code, B: code.B.with(0, changed) };
}

test.each([
  ["a dense square code", denseCode(4, 4, 4)],
  ["a dense tall code", denseCode(4, 3, 5)],
  ["a dense wide code", denseCode(4, 4, 3)],
  ["a code for one antenna", denseCode(4, 1, 3)],
  ["a rotated code", { ...denseCode(4, 3, 3), rotation: [10, 0, 30, 40] }],
  ["a code with 16-QAM", { ...denseCode(2, 3, 3), constellation: "qam16" }],
  ["a code with rotated 16-QAM", { ...denseCode(2, 4, 4), constellation: "qam16", rotation: [20, 5] }],
  ...[1, 3].map((rank) => [
    `a code with one difference of rank ${rank}`,
    withWeakDifference(denseCode(4, 4, 4), rank),
  ]),
  ...upTo(3).map((seed) => [`sparse code ${seed}`, sparseCode(4, 5, 8, seed)]),
])("%s has the figures of brute force", (_, design) => {
  const { diversity, codingGain } = diversityAndGain(design);
  const found = stbcMetrics(design);
  expect(found.diversity).toBe(diversity);
  expect(Math.abs(found.codingGain - codingGain)).toBeLessThanOrEqual(1e-7 * codingGain);
});

test.each([0, 3])("one difference of rank %d among 21 million is found", (rank) => {
  expect(stbcMetrics(withWeakDifference(denseCode(8, 4, 4), rank))).toMatchObject({
    diversity: rank,
    codingGain: 0,
  });
});

test("a rank that is promised for a matrix with open entries holds however they are filled", () => {
  const random = Random.fromSeed(3);
  const shape = { rows: 4, columns: 3 };
  const draw = () => [0, 0, 1, -1][random.below(4)];
  let promises = 0;
  for (const _ of upTo(1500)) {
    const matrix = Float64Array.from(upTo(24), (at) => (at % 2 && random.below(4) ? 0 : draw()));
    const open = Int32Array.from(upTo(4), () => random.below(8) & random.below(8));
    const rank = 2 + random.below(2);
    if (!mustReachRank(matrix.slice(), open.slice(), shape, rank, 1e-6)) continue;
    promises++;
    const ranks = upTo(12).map(() => {
      const filled = matrix.map((value, at) =>
        (open[Math.floor(at / 6)] >> ((at >> 1) % 3)) & 1 ? draw() : value,
      );
      return rankAndDeterminant(filled, shape, 1e-10)[0];
    });
    expect(Math.min(...ranks)).toBeGreaterThanOrEqual(rank);
  }
  expect(promises).toBeGreaterThan(300);
});

test("a walk that is cut short gives bounds and the budget that it needs, which is enough", () => {
  const design = denseCode(8, 4, 4);
  const bounds = stbcMetrics(design, { budget: 0.01 });
  expect(bounds).toMatchObject({ diversity: null, codingGain: null, diversityAtMost: 4 });
  const shares = [];
  const exact = stbcMetrics(design, {
    budget: bounds.budgetNeeded,
    onProgress: (share) => shares.push(share),
  });
  expect(exact.diversity).toBe(4);
  expect(exact.codingGain).toBeLessThanOrEqual(bounds.codingGainAtMost);
  expect(shares).toEqual(shares.filter((share) => share > 0 && share <= 1).sort((a, b) => a - b));
  expect(shares.length).toBeGreaterThan(0);
});

test("the 4×4 perfect code is past any budget, and its bound is the published figure", () => {
  const found = stbcMetrics(reference("perfect-4x4"), { budget: 0.1 });
  expect(found).toMatchObject({ diversity: null, codingGain: null, diversityAtMost: 4 });
  expect(quoted(found.codingGainAtMost, 4)).toBeCloseTo(256 / 1125, 9);
  expect(found.budgetNeeded).toBeGreaterThan(1e6);
});
