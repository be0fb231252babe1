import { describe, expect, test } from "vitest";
import {
  blendCrossover,
  blockCrossover,
  maskCrossover,
  onePointCrossover,
  orderCrossover,
  twoPointCrossover,
} from "../../../src/engine/operators/crossover.js";
import { Random } from "../../../src/math/random.js";
import { total, upTo } from "../../support/plain.js";

const DRAWS = 40_000;
const random = Random.fromSeed(1);
const mean = (draw) => total(upTo(DRAWS).map(draw)) / DRAWS;

describe("crossover", () => {
  function crossed(crossover) {
    const [first, second] = [new Int32Array(12), new Int32Array(12).fill(1)];
    crossover(first, second, random);
    if (first.some((gene, i) => gene + second[i] !== 1)) throw new Error("the children lost a gene");
    return first.join("");
  }

  test("a mask exchanges each gene with its probability", () => {
    for (const position of [0, 11])
      expect(mean(() => Number(crossed(maskCrossover(0.2))[position]))).toBeCloseTo(0.2, 1.8);
    expect([crossed(maskCrossover(0)), crossed(maskCrossover(1))]).toEqual(["0".repeat(12), "1".repeat(12)]);
  });

  test.each([
    ["one-point", onePointCrossover, /^0+1+$/, 11],
    ["two-point", twoPointCrossover, /^0*1+0*$/, 78],
    ["block", blockCrossover(4, 0.5), /^(0000|1111)+$/, 8],
  ])("%s gives all patterns of its form, and no others", (_, crossover, form, count) => {
    const patterns = new Set(upTo(3000).map(() => crossed(crossover)));
    expect([...patterns].filter((pattern) => form.test(pattern))).toHaveLength(count);
    expect(patterns.size).toBe(count);
  });

  test("blend is uniform on the widened interval", () => {
    const genes = upTo(DRAWS).map(() => {
      const first = Float64Array.of(1);
      blendCrossover(0.5, -9, 9)(first, Float64Array.of(3), random);
      return first[0];
    });
    expect(genes.every((gene) => gene >= 0 && gene <= 4)).toBe(true);
    expect(genes.filter((gene) => gene < 1).length / DRAWS).toBeCloseTo(0.25, 1.8);
  });

  test("order crossover keeps a stretch, and takes the rest in the other's order", () => {
    const [first, second] = [
      Int32Array.of(1, 2, 3, 4, 5, 6, 7, 8, 0),
      Int32Array.of(4, 5, 2, 1, 8, 7, 6, 0, 3),
    ];
    const draws = [7, 3];
    orderCrossover(first, second, { below: () => draws.shift() });
    expect([first.join(""), second.join("")]).toEqual(["218456703", "345187602"]);
  });
});
