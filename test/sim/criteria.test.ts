import cephes from "cephes";
import { expect, test } from "vitest";
import { parseChannel } from "../../src/sim/channels/named.js";
import { PairwiseErrorCriteria } from "../../src/sim/criteria.js";
import { add, mul, rankAndDeterminant, upTo } from "../support/plain.js";

await cephes.compiled;

test("the criteria are those of the matrix RZ", () => {
  const z = Float64Array.of(2, 0.5, 3);
  const medium = parseChannel("jakes:doppler=900,delay=5e-6,interleave=no");
  const matrix = (shift, rho) =>
    upTo(3).map((i) =>
      upTo(3).map((j) => add([shift * Number(i === j), 0], mul(medium.correlation(i, j), [rho * z[j], 0]))),
    );
  const criteria = new PairwiseErrorCriteria(medium, 3);
  expect(criteria.pairwiseBound(z, 7) * rankAndDeterminant(matrix(1, 7)).determinant).toBeCloseTo(1, 9);
  expect(criteria.eigenvalueProduct(z, 7) / rankAndDeterminant(matrix(0, 1)).determinant).toBeCloseTo(1, 7);
  // Uses 0 and 2 share a block, so the eigenvalues are z₀ + z₂ and z₁.
  const blocks = new PairwiseErrorCriteria(parseChannel("block:2x2"), 3);
  expect([blocks.rank(0b111), blocks.rank(0b101), blocks.eigenvalueProduct(z, 0b111)]).toEqual([2, 1, 2.5]);
});
