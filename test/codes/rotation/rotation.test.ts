import { expect, test } from "vitest";
import { Givens } from "../../../src/codes/rotation/search/givens.js";
import { logRootDiscriminant } from "../../../src/codes/rotation/search/lattice.js";
import { softMinimum } from "../../../src/codes/rotation/search/soft-minimum.js";
import { createProblem, evolve } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { namedConstellation } from "../../../src/sim/constellation.js";
import {
  abs2,
  add,
  choices,
  complex,
  least,
  measure,
  metrics,
  mul,
  qpskBer,
  randomDesigns,
  reference,
  sub,
  total,
  upTo,
} from "../../support/plain.js";

test.each([
  ["rotation-2", 2, 5],
  ["rotation-3", 3, 49],
  ["rotation-4", 4, 725],
  ["cyclotomic-5", 5, 11 ** 4],
  ["cyclotomic-6", 6, 13 ** 5],
  ["cyclotomic-8", 8, 17 ** 7],
  ["cyclotomic-9", 9, 19 ** 8],
  ["cyclotomic-11", 11, 23 ** 10],
])("%s has the product distance 1/√D", (name, diversity, discriminant) => {
  expect(metrics(reference(name))).toMatchObject({
    diversity,
    unitary: true,
    productDistance: expect.closeTo(discriminant ** -0.5, 11),
  });
});

test("Hadamard and Fourier have no diversity, and R₂ has it only when transposed", () => {
  const { matrix, ...rest } = reference("shang-r2");
  const printed = { ...rest, matrix: matrix.map((_, i) => matrix.map((row) => row[i])) };
  expect(
    [...["hadamard-4", "fourier-3", "vandermonde-3", "shang-r2"].map(reference), printed].map(
      (design) => metrics(design).diversity,
    ),
  ).toEqual([1, 1, 3, 2, 1]);
});

test.each([
  { dimension: 3 },
  { dimension: 2, constellation: "qam16" },
  { dimension: 3, constellation: "qpsk", entries: "real" },
])("%o has the product distance and bound of all pairs", (settings) => {
  for (const { problem, genome, design } of randomDesigns({ kind: "rotation", ...settings }, 2, [
    "productDistance",
    { name: "unionBound", snr: 20 },
  ])) {
    const { points } = namedConstellation(design.constellation);
    const unit = least(points.slice(1).map((point) => abs2(sub(point, points[0]))));
    const words = choices(design.matrix.map(() => points)).map((s) =>
      design.matrix.map((_, i) =>
        s.reduce((sum, symbol, k) => add(sum, mul(symbol, complex(design.matrix[k][i]))), [0, 0]),
      ),
    );
    const pairs = words.flatMap((x, w) =>
      words.slice(0, w).map((y) => x.map((point, i) => abs2(sub(point, y[i])))),
    );
    const distance = Math.sqrt(
      least(pairs.map((z) => z.reduce((product, square) => (product * square) / unit, 1))),
    );
    const bound =
      (2 * total(pairs.map((z) => 1 / z.reduce((product, square) => product * (1 + 25 * square), 1)))) /
      words.length;
    expect(metrics(design)).toMatchObject({ productDistance: expect.closeTo(distance, 9), unitary: true });
    expect(problem.score(genome).objectives).toEqual([expect.closeTo(distance, 9), expect.closeTo(bound, 9)]);
    expect(problem.score(problem.genomeOf(design)).objectives[0]).toBeCloseTo(distance, 9);
  }
});

test.each([
  [3, false, false, 1],
  [4, false, true, 3],
  [3, true, true, 1],
  [2, true, false, 8],
])(
  "the soft minimum is the plain one, and so is its gradient: n = %i, complex %s on complex %s",
  (n, isComplex, onComplex, sharpness) => {
    const givens = new Givens(n, isComplex);
    const random = Random.fromSeed(1);
    const draw = (count) => Float64Array.from(upTo(count), () => random.normal());
    const [angles, gradient] = [draw(givens.parameters), draw(givens.parameters)];
    const set = {
      re: draw(7 * n),
      im: draw(7 * n).map((part) => (onComplex ? part : 0)),
      weights: draw(7).map(Math.abs),
    };
    const plain = (at) => {
      const matrix = givens.matrix(at);
      const terms = set.weights.map((weight, d) => {
        const x = upTo(n).map((i) =>
          matrix.reduce(
            (sum, row, k) => add(sum, mul([set.re[d * n + k], set.im[d * n + k]], row[i])),
            [0, 0],
          ),
        );
        return weight * x.reduce((product, part) => product * (abs2(part) + 0.01), 1) ** -sharpness;
      });
      return Math.log(total(terms)) / sharpness;
    };
    expect(softMinimum(givens, set, 0.01, sharpness)(angles, gradient)).toBeCloseTo(plain(angles), 8);
    for (const [i, angle] of angles.entries())
      expect(gradient[i]).toBeCloseTo(
        (plain(angles.with(i, angle + 1e-6)) - plain(angles.with(i, angle - 1e-6))) / 2e-6,
        5,
      );
  },
);

test.each([
  [2, "pam4", 0.4472],
  [3, "pam4", 0.1428],
  [4, "pam2", 0.0371],
  [6, "pam2", 13 ** -2.5],
])("the defaults find the algebraic distance for n = %i on %s", (dimension, constellation, target) => {
  expect(
    evolve(createProblem({ problem: { kind: "rotation", dimension, constellation } }), {
      stop: { target, generations: 10 },
    }).stoppedBy,
  ).toBe("target");
});

test("the discriminant of a symmetric matrix is the cubic's, and a polynomial with a factor is refused", () => {
  for (const [a, b, c, d, e, f] of choices(upTo(6).map(() => [-1, 0, 1]))) {
    // The characteristic polynomial is x³ + px² + qx + r, and a cubic with a factor has a whole root.
    const p = -(a + b + c);
    const q = a * b + a * c + b * c - d * d - e * e - f * f;
    const r = -(a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d);
    const hasRoot = [-3, -2, -1, 0, 1, 2, 3].some((x) => x ** 3 + p * x * x + q * x + r === 0);
    const discriminant = p * p * q * q - 4 * q ** 3 - 4 * p ** 3 * r - 27 * r * r + 18 * p * q * r;
    expect(
      logRootDiscriminant([
        [a, d, e],
        [d, b, f],
        [e, f, c],
      ]),
    ).toEqual(hasRoot ? undefined : expect.closeTo(Math.log(discriminant) / 2, 9));
  }
});

test("a unitary rotation changes nothing in AWGN, and gains in fading", () => {
  const { ber, error } = measure("fourier-3", { channel: "awgn" }, 10 * Math.log10(2), 4e4);
  expect(Math.abs(ber - 0.02275013)).toBeLessThan(4 * error);
  expect(measure("rotation-2", { modulation: "qpsk" }, 20, 5e4).ber).toBeLessThan(qpskBer(20, 1) / 10);
});
