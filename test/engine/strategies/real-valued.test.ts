import { describe, expect, test } from "vitest";
import { decode, encode } from "../../../src/common/codec.js";
import { checkStrategy } from "../../../src/engine/conformance.js";
import { evolve } from "../../../src/engine/evolve.js";
import { admitToIsland, advanceIsland } from "../../../src/engine/islands/island.js";
import { unpack } from "../../../src/engine/islands/state.js";
import { resolveSettings } from "../../../src/engine/settings.js";
import { Folding } from "../../../src/engine/strategies/cma-es/folding.js";
import { strategies } from "../../../src/engine/strategies/named.js";
import { Random } from "../../../src/math/random.js";
import { total, upTo } from "../../support/plain.js";
import { engineOf, ones, sorting, sphere } from "../problems.js";

const real = (length, score, more) => ({
  space: { type: "real", length, min: -5, max: 5 },
  objectives: [{ name: "value", better: "lower" }],
  score,
  ...more,
});
const squares = (x, centre = 0) => total(x.map((gene) => (gene - centre) ** 2));
const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));
const rastrigin = real(5, (x) => total(x.map((g) => (g - 3) ** 2 + 10 - 10 * Math.cos(2 * Math.PI * g))));

describe.each(["cma-es", "differential-evolution"])("%s", (strategy) => {
  const best = (problem, stop = { generations: 400 }) => [
    ...evolve(problem, { engine: { strategy }, stop }).hallOfFame[0].genome,
  ];

  test("follows Rosenbrock's valley, and ends by itself", () => {
    const valley = (x) => total(upTo(3).map((i) => 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2));
    expect(best(real(4, valley, { patience: 10 }), {})).toEqual(near([1, 1, 1, 1], 6));
  });

  test("finds the deepest of Rastrigin's wells, near a bound", () => {
    expect(best(rastrigin, { target: 1e-8, generations: 50_000 })).toEqual(near([3, 3, 3, 3, 3]));
  });

  test("stays in range, and finds a highest value on the bounds", () => {
    let widest = 0;
    const score = (x) => {
      widest = Math.max(widest, ...x.map(Math.abs));
      return x[0] - x[1] - (x[2] - 1) ** 2;
    };
    const problem = real(3, score, { objectives: [{ name: "value", better: "higher" }] });
    expect(best(problem)).toEqual(near([5, -5, 1]));
    expect(widest).toBeLessThanOrEqual(5);
  });

  test("meets a constraint, and finds its way out of NaN", () => {
    const constrained = real(3, (x) => ({ objectives: [squares(x)], violation: 3 - total(x) }));
    expect(best(constrained)).toEqual(near([1, 1, 1]));
    expect(best(real(3, (x) => (x[0] < 3 || x[1] < 0 ? Number.NaN : squares(x, 4))))).toEqual(
      near([4, 4, 4]),
    );
    const hopeless = real(3, () => Number.NaN);
    expect(evolve(hopeless, { engine: { strategy }, stop: { generations: 60 } }).hallOfFame).toEqual([]);
  });

  test("refines a start that chance would never find", () => {
    const needle = real(4, (x) => Math.min(1, squares(x, 2)), { starts: [Float64Array.of(2.2, 2, 1.9, 2)] });
    expect(best(needle)).toEqual(near([2, 2, 2, 2]));
  });

  test("keeps the contract, and resumes exactly across restarts", () => {
    expect(checkStrategy(strategies[strategy], sphere)).toEqual([]);
    const engine = engineOf(rastrigin, { strategy, restartAfter: 4 });
    let state = advanceIsland(engine, 0, undefined, 0);
    for (let until = 27; until <= 891; until += 27)
      state = decode(encode(advanceIsland(engine, 0, state, until)));
    expect(state.counts.restarts).toBeGreaterThan(1);
    expect(encode(state)).toBe(encode(advanceIsland(engine, 0, undefined, 891)));
  });

  test("gains from a better immigrant", () => {
    const bowl = real(10, (x) => squares(x, 3));
    const engine = engineOf(bowl, { strategy });
    const [leader] = unpack(bowl, advanceIsland(engine, 0, undefined, 100).population);
    const after = (index, arrivals) => {
      const state = admitToIsland(
        engine,
        advanceIsland(engine, index, undefined, 0),
        arrivals,
        Random.fromSeed(1),
      );
      const members = unpack(bowl, advanceIsland(engine, index, state, 4).population);
      return members[members.length >> 1].fitness[1];
    };
    const sumWith = (arrivals) => total(upTo(30).map((index) => after(index + 1, arrivals)));
    expect(sumWith([leader])).toBeLessThan(0.9 * sumWith([]));
  });

  test.each([
    [ones, {}, /engine.strategy: .*real numbers.*whole numbers/],
    [sorting, {}, /engine.strategy: .*a permutation/],
    [{ ...sphere, objectives: [...sphere.objectives, ...ones.objectives] }, {}, /one objective.*has 2/],
    [{ ...sphere, space: { ...sphere.space, max: Infinity } }, {}, /finite range/],
    [sphere, { population: 3 }, /engine.population: must be at least 4/],
    [sphere, { preset: "published" }, /engine.strategy: the preset published has its own/],
  ])("refuses what does not suit it: %#", (problem, engine, message) => {
    expect(() => evolve(problem, { engine: { strategy, ...engine } })).toThrow(message);
  });

  test("has defaults of its own, which give way to advice that is meant for it", () => {
    const advised = (defaults, options) => resolveSettings({ ...sphere, defaults }, options);
    const settings = advised({ population: 2, localSearch: "hill-climb" }, { strategy });
    expect(settings).toEqual(resolveSettings(sphere, { strategy }));
    expect(settings).toMatchObject({ islands: 1, localSearch: "none" });
    expect(resolveSettings(sphere, settings)).toEqual(settings);
    expect(advised({ strategy, population: 99 }, {})).toEqual({ ...settings, population: 99 });
  });
});

test("cma-es learns the shape of a narrow, turned bowl", () => {
  // pagmo's cmaes needs about 18,000 evaluations on such a bowl. Without learning its shape, it would take millions.
  const score = (x) => total(x.map((gene, i) => 1e6 ** (i / 19) * (gene - total(x) / 10) ** 2));
  const { evaluations } = evolve(real(20, score), { engine: { strategy: "cma-es" }, stop: { target: 1e-8 } });
  expect(evaluations).toBeLessThan(18_000);
});

test("cma-es refuses more genes, or islands, than it has room for", () => {
  const run = (length, islands) => () =>
    evolve(real(length, squares), { engine: { strategy: "cma-es", islands } });
  expect(run(601, 1)).toThrow(/engine.strategy: .*at most 600 genes/);
  expect(run(5000, 1)).toThrow(/engine.strategy: .*at most 600 genes/);
  expect(run(600, 100)).toThrow(/engine.islands: .*at most \d+ islands/);
});

test("folding stays in range, has no jumps, and can be undone", () => {
  const folding = new Folding(-1, 3);
  for (let point = -20; point < 20; point += 0.037) {
    const gene = folding.fold(point);
    expect(Math.abs(gene - 1)).toBeLessThanOrEqual(2);
    expect(Math.abs(folding.fold(point + 0.037) - gene)).toBeLessThan(0.03701);
    expect(folding.unfold(gene, point)).toBeCloseTo(point, 6);
  }
});
