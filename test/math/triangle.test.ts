import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { addOuterProducts, factorise, multiplyLower, solveLower } from "../../src/math/triangle.js";
import { total, upTo } from "../support/plain.js";

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const packed = (n, entry) => upTo(n).flatMap((i) => upTo(i + 1).map((j) => entry(i, j)));

test.each([1, 2, 3, 6, 7])("packed triangles of size %i agree with plain sums", (n) => {
  const random = Random.fromSeed(n);
  const vectors = upTo(n + 2).map(() => upTo(n).map(() => random.normal()));
  const weights = vectors.map(() => 1 + random.uniform());
  const sum = new Float64Array((n * (n + 1)) / 2);
  addOuterProducts(sum, weights, Float64Array.from(vectors.flat()));
  expect([...sum]).toEqual(near(packed(n, (i, j) => total(vectors.map((v, k) => weights[k] * v[i] * v[j])))));

  const factor = sum.map(() => 0);
  expect(factorise(sum, factor, n)).toBe(true);
  const lower = (i, j) => (j > i ? 0 : factor[(i * (i + 1)) / 2 + j]);
  expect(packed(n, (i, j) => total(upTo(n).map((k) => lower(i, k) * lower(j, k))))).toEqual(near([...sum]));

  const [x] = vectors;
  const product = new Float64Array(n + 1);
  multiplyLower(factor, Float64Array.from(x), product, 1);
  expect([...product]).toEqual(near([0, ...upTo(n).map((i) => total(x.map((v, j) => lower(i, j) * v)))]));
  solveLower(factor, product.subarray(1));
  expect([...product]).toEqual(near([0, ...x]));
});

test("a matrix that is not positive definite has no factor", () => {
  expect(factorise(Float64Array.of(1, 2, 1), new Float64Array(3), 2)).toBe(false);
});
