import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../src/math/arrays.js";
import { hermitianEigenpairs, innerProduct } from "../../src/math/eigenvectors.js";
import { adjoint, product, tabulate } from "../../src/math/matrix.js";
import { peakOfSum } from "../../src/math/polygon.js";
import { Random } from "../../src/math/random.js";

test("the peak of a sum of point sets is that of the best choice of one from each", () => {
  const part = fc.integer({ min: -3, max: 3 });
  const sets = fc.array(fc.array(fc.tuple(part, part), { minLength: 1, maxLength: 5 }), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(sets, (all) => {
      const sums = all.reduce(
        (so, set) => so.flatMap(([x, y]) => set.map(([a, b]) => [x + a, y + b])),
        [[0, 0]],
      );
      expect(peakOfSum(all)).toBe(Math.max(...sums.map(([x, y]) => x * x + y * y)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([1, 2, 5])("a Hermitian matrix of rank %i has five orthonormal eigenvectors", (rank) => {
  const random = Random.fromSeed(rank);
  const factor = tabulate(5, rank, () => [random.normal(), random.normal()]);
  const matrix = product(factor, adjoint(factor));
  const pairs = hermitianEigenpairs(matrix);
  expect(pairs).toHaveLength(5);
  for (const [i, { value, vector }] of pairs.entries()) {
    const image = product(
      matrix,
      vector.map((entry) => [entry]),
    ).flat();
    for (const j of range(5)) {
      expect(Math.hypot(...innerProduct(pairs[j].vector, vector))).toBeCloseTo(Number(i === j), 9);
      expect(Math.hypot(...innerProduct(pairs[j].vector, image))).toBeCloseTo(i === j ? value : 0, 9);
    }
  }
});
