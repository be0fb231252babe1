import { describe, expect, test } from "vitest";
import { coefficientsOf } from "../../../src/codes/stbc/search/coefficients.js";
import { costGradient } from "../../../src/codes/stbc/search/gradient.js";
import { SparseColumnIndex } from "../../../src/codes/stbc/search/sparse-columns.js";
import { tabuSearch } from "../../../src/codes/stbc/search/tabu.js";
import { readStbcSpec } from "../../../src/codes/stbc/spec.js";
import { createProblem, evolve } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { namedConstellation } from "../../../src/sim/constellation.js";
import {
  abs2,
  add,
  choices,
  complex,
  gramOf,
  least,
  measure,
  metrics,
  mul,
  randomDesigns,
  rankAndDeterminant,
  reference,
  sub,
  total,
  upTo,
} from "../../support/plain.js";

const stbc = (symbols, antennas, slots, more = {}) => ({ kind: "stbc", symbols, antennas, slots, ...more });
const best = (problem, stop, objective = undefined) => {
  const built = createProblem({ problem, objective });
  return built.design(evolve(built, { stop }).hallOfFame[0].genome);
};

// Costs are those of Torrieri and Valenti 2010. The Golden code's least determinant is 1/5.
test.each([
  ["alamouti", { cost: 0, diversity: 2, codingGain: 1 }],
  ["evolved-4-3-4", { cost: 12, costTerms: [12, 0, 0], diversity: 2 }],
  ["evolved-4-4-4", { cost: 32, costTerms: [32, 0, 0], diversity: 2 }],
  ["evolved-8-5-8", { cost: 128, costTerms: [128, 0, 0], diversity: 2 }],
  ["mdc-qo-4-4-4", { cost: 128, costTerms: [0, 128, 0], diversity: 2 }],
  ["mdc-qo-4-4-4-rotated", { diversity: 4 }],
  ["mdc-qo-4-3-4-rotated", { diversity: 3 }],
  ["orthogonal-3-3-4", { cost: 0, diversity: 3 }],
  ["orthogonal-3-4-4", { cost: 0, diversity: 4 }],
  ["qo-4-4-4", { diversity: 4, largestGroup: 4 }],
  ["golden", { diversity: 2, codingGain: 0.2 }],
])("%s has its published figures", (name, expected) => {
  expect(metrics(reference(name))).toMatchObject(expected);
});

/** (15), as printed. */
function printedCost({ A, B }, [w1, w2, w3]) {
  const inner = (X, Y, i, j) => total(X.map((row, t) => row[i] * Y[t][j]));
  const norm = (entry) =>
    total(choices([upTo(A[0][0].length), upTo(A[0][0].length)]).map(([i, j]) => entry(i, j) ** 2));
  const pairs = choices([upTo(A.length), upTo(A.length)]);
  return (
    w1 * total([...A, ...B].map((X) => norm((i, j) => inner(X, X, i, j) - Number(i === j)))) +
    w2 *
      total(
        [A, B].flatMap((X) =>
          pairs
            .filter(([n, l]) => n !== l)
            .map(([n, l]) => norm((i, j) => inner(X[n], X[l], i, j) + inner(X[l], X[n], i, j))),
        ),
      ) +
    w3 * total(pairs.map(([n, l]) => norm((i, j) => inner(A[n], B[l], i, j) - inner(B[l], A[n], i, j))))
  );
}

const SIZES = [
  stbc(3, 4, 5),
  stbc(2, 3, 4, { columnWeight: 2, weights: [4, 0.3, 2] }),
  stbc(2, 2, 12, { columnWeight: 7 }),
  stbc(3, 3, 3, { columnWeight: 3, groups: [[0, 2, 3], [1], [4, 5]] }),
];

describe.each([...SIZES, stbc(2, 3, 3, { columnWeight: "continuous", weights: [1, 2, 3] })])(
  "%o",
  (settings) => {
    test("scores from another genome's score as it does from nothing", () => {
      const [{ problem, genome: similar }, ...others] = randomDesigns(settings, 10);
      for (const [i, other] of others.entries()) {
        const genome = similar.map((gene, at) => (at % (i + 1) === 0 ? other.genome[at] : gene));
        expect(problem.rescore(genome, similar, problem.score(similar))).toBeCloseTo(
          problem.score(genome),
          8,
        );
      }
    });

    test("scores as the plain cost does", () => {
      for (const { problem, genome, design } of randomDesigns(settings, 10)) {
        expect(problem.score(genome)).toBeCloseTo(metrics(design).cost, 8);
        if (!settings.groups)
          expect(metrics(design).cost).toBeCloseTo(printedCost(design, settings.weights ?? [1, 1, 1]), 8);
      }
    });
  },
);

describe.each([
  ...SIZES,
  stbc(5, 3, 6, { groups: "symbols" }),
  stbc(1, 1, 1),
  stbc(2, 2, 2, { columnWeight: 2, weights: [0, 1e6, 1e5] }),
])("the tabu search on %o", ({ kind, ...settings }) => {
  const spec = readStbcSpec(settings);
  const { slots, columnWeight: w } = spec;
  const columnIndex = new SparseColumnIndex(slots, w);
  const tolerance = 1e-3 * Math.max(...spec.weights);
  const starts = randomDesigns({ kind, ...settings }, 5).map(({ problem, genome }) => {
    const columns = new Float64Array(genome.length * slots);
    for (const [i, gene] of genome.entries()) columnIndex.write(gene, columns, i * slots, 1);
    return {
      columns,
      cost: (code) => problem.score(genome.map((_, i) => columnIndex.indexOf(code, i * slots))),
    };
  });
  const run = (columns, steps) =>
    tabuSearch(columns, w, coefficientsOf(spec, spec.weights), Random.fromSeed(steps), steps);

  test("takes the best of all moves, for as long as that one gains", () => {
    for (const { columns: start, cost } of starts) {
      const columns = start.slice();
      for (const _ of upTo(4)) {
        const neighbours = choices([upTo(columns.length), upTo(slots), [1, -1]]).flatMap(
          ([from, row, sign]) => {
            const to = from - (from % slots) + row;
            return columns[from] !== 0 && (to === from || columns[to] === 0)
              ? [cost(columns.with(from, 0).with(to, sign))]
              : [];
          },
        );
        run(columns, 1);
        expect(Math.abs(cost(columns) - least(neighbours))).toBeLessThan(tolerance);
      }
    }
  });

  test("gains what its tables say, over a long walk", () => {
    for (const { columns: start, cost } of starts) {
      const columns = start.slice();
      const { gain } = run(columns, 500);
      expect(Math.abs(cost(start) - cost(columns) - gain)).toBeLessThan(tolerance);
      expect(total(columns.map(Math.abs))).toBe(total(start.map(Math.abs)));
    }
  });
});

test("the tabu search's sums do not overflow on the largest code, with every column alike", () => {
  const settings = { symbols: 32, antennas: 16, slots: 16, columnWeight: 16, groups: "symbols" };
  const problem = createProblem({ problem: { kind: "stbc", ...settings } });
  const columnIndex = new SparseColumnIndex(16, 16);
  const cost = (code) => problem.score(Int32Array.from(upTo(1024), (i) => columnIndex.indexOf(code, 16 * i)));
  const columns = new Float64Array(1024 * 16).fill(1);
  const before = cost(columns);
  const { gain } = tabuSearch(
    columns,
    16,
    coefficientsOf(readStbcSpec(settings), [1, 1, 1]),
    Random.fromSeed(1),
    20,
  );
  expect(gain).toBeGreaterThan(0);
  expect(before - cost(columns)).toBeCloseTo(gain, 4);
});

test.each([{}, { groups: "symbols", weights: [3, 1, 2] }])(
  "the gradient of the cost is the numerical one: %o",
  (more) => {
    const { kind, ...settings } = stbc(3, 3, 5, { columnWeight: "continuous", ...more });
    const spec = readStbcSpec(settings);
    const [{ problem, genome }] = randomDesigns({ kind, ...settings }, 1);
    const gradient = new Float64Array(genome.length);
    const cost = costGradient(18, 5)(coefficientsOf(spec, spec.weights), genome, gradient);
    expect(cost).toBeCloseTo(problem.score(genome), 9);
    for (const [i, entry] of genome.entries()) {
      const [above, below] = [1e-5, -1e-5].map((step) => problem.score(genome.with(i, entry + step)));
      expect(gradient[i]).toBeCloseTo((above - below) / 2e-5, 5);
    }
  },
);

test("the columnIndex numbers every column once", () => {
  const columnIndex = new SparseColumnIndex(5, 2);
  const columns = upTo(columnIndex.size).map((index) => {
    const column = new Float64Array(5);
    columnIndex.write(index, column, 0, 1);
    expect([columnIndex.indexOf(column, 0), total(column.map(Math.abs))]).toEqual([index, 2]);
    return column.join();
  });
  expect(new Set(columns).size).toBe(2 * 5 * 4);
});

test.each([
  stbc(2, 2, 2),
  stbc(3, 3, 3),
  stbc(3, 3, 4, { columnWeight: 2, rotation: 17 }),
  stbc(2, 3, 3, { columnWeight: "continuous", constellation: "psk8" }),
  stbc(3, 4, 3),
  stbc(2, 1, 2, { columnWeight: 2 }),
])("diversity and coding gain of %o are those of all pairs of codewords", (settings) => {
  for (const { design } of randomDesigns(settings, 5)) {
    const turn = ((settings.rotation ?? 0) * Math.PI) / 180;
    const points = namedConstellation(settings.constellation ?? "qpsk").points.map((point) =>
      mul(point, [Math.cos(turn), Math.sin(turn)]),
    );
    const words = choices(design.A.map(() => points)).map((x) =>
      design.A[0].map((row, t) =>
        row.map((_, i) =>
          x.reduce(
            (sum, [a, b], n) =>
              add(sum, add(mul([a, 0], complex(design.A[n][t][i])), mul([0, b], complex(design.B[n][t][i])))),
            [0, 0],
          ),
        ),
      ),
    );
    const scale = (words.length * settings.slots) / total(words.flat(2).map(abs2));
    const found = words.flatMap((G, w) =>
      words
        .slice(0, w)
        .map((H) =>
          rankAndDeterminant(gramOf(G.map((row, t) => row.map((entry, i) => sub(entry, H[t][i]))))),
        ),
    );
    expect(metrics(design).diversity).toBe(least(found.map(({ rank }) => rank)));
    expect(metrics(design).codingGain).toBeCloseTo(
      least(found.map(({ determinant }) => determinant)) * scale ** settings.antennas,
      8,
    );
  }
});

test("a diversity that cannot be proved in time is given as a bound", () => {
  expect(metrics(randomDesigns(stbc(10, 4, 10, { columnWeight: "continuous" }), 1)[0].design)).toMatchObject({
    diversity: null,
    diversityAtMost: 4,
  });
});

test("reordering matrices or changing their signs makes no new code, and changing a column does", () => {
  const problem = createProblem({ problem: stbc(4, 4, 4) });
  const keyOf = (design) => problem.key(problem.genomeOf(design));
  const code = reference("evolved-4-4-4");
  const negated = (matrix, columns = 4) =>
    matrix.map((row) => row.map((entry, i) => (i < columns ? 0 - entry : entry)));
  expect(keyOf({ ...code, A: code.A.toReversed(), B: code.B.with(2, negated(code.B[2])) })).toBe(keyOf(code));
  expect(keyOf({ ...code, B: code.B.with(2, negated(code.B[2], 1)) })).not.toBe(keyOf(code));
});

test.each([
  [stbc(4, 3, 4, { columnWeight: 2 }), 12],
  [stbc(4, 4, 4), 32],
  [stbc(8, 5, 8), 128],
  [stbc(3, 4, 4), 0],
  [stbc(8, 5, 8, { columnWeight: "continuous" }), 120],
  [stbc(4, 5, 4, { columnWeight: "continuous" }), 60],
])("the defaults take %o to a cost of %i", (problem, target) => {
  expect(printedCost(best(problem, { target, generations: 32 }), [1, 1, 1])).toBeCloseTo(target, 6);
});

test("a continuous search stops at a target of 0", () => {
  const problem = createProblem({ problem: stbc(2, 2, 2, { columnWeight: "continuous" }) });
  expect(evolve(problem, { stop: { target: 0, generations: 4 } }).stoppedBy).toBe("target");
});

test("one group a symbol and a searched rotation give cost 0 and diversity 4, and beat the paper's code", () => {
  const design = best(stbc(4, 4, 4, { groups: "symbols", rotation: "search" }), {
    target: 0,
    generations: 8,
  });
  expect(metrics(design)).toMatchObject({ cost: 0, diversity: 4, largestGroup: 2 });
  // MDC-QO's best determinant for QPSK is (1/√5)⁴ at this scale.
  expect(metrics(design).codingGain).toBeCloseTo(0.04, 3);
  expect(measure(design, {}, 15, 3e5).ber).toBeLessThan(measure("evolved-4-4-4", {}, 15, 3e5).ber / 4);
});

test("a least diversity is kept, the coding gain is raised, and the error rate is lowered", () => {
  expect(metrics(best(stbc(4, 3, 4, { minDiversity: 3 }), { generations: 2 })).diversity).toBe(3);
  expect(
    metrics(best(stbc(2, 2, 2, { columnWeight: "continuous" }), { generations: 1 }, "codingGain")).codingGain,
  ).toBeGreaterThan(0.999);
  const design = best(stbc(2, 2, 2), { generations: 1 }, { name: "ber", ebn0: 10, frames: 10_000 });
  expect(measure(design, {}, 10, 5e5).ber).toBeLessThan(6e-3);
});
