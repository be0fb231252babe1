import { expect, test } from "vitest";
import { evolve } from "../../../src/engine/evolve.js";
import { lBfgs } from "../../../src/engine/local-search/l-bfgs.js";
import { Random } from "../../../src/math/random.js";
import { total } from "../../support/plain.js";
import { ones, sphere } from "../problems.js";

/** size·((x − a)² + 10(x − y)² + (z − 1)²), on genes that are `unit` times as large. */
function bowl({ a = 2, size = 1, unit = 1 } = {}) {
  function gradient(genes, slope) {
    const [x, y, z] = genes.map((gene) => gene / unit);
    slope.set([2 * (x - a) + 20 * (x - y), 20 * (y - x), 2 * (z - 1)].map((rise) => (size * rise) / unit));
    return size * ((x - a) ** 2 + 10 * (x - y) ** 2 + (z - 1) ** 2);
  }
  return {
    space: { type: "real", length: 3, min: -5 * unit, max: 5 * unit },
    objectives: [{ name: "value", better: size > 0 ? "lower" : "higher" }],
    score: (genes) => gradient(genes, new Float64Array(3)),
    gradient,
  };
}

function descended(problem, start, unit = 1) {
  const genome = Float64Array.from(start, (gene) => gene * unit);
  expect(lBfgs(problem)(genome, Random.fromSeed(1), 200)).toBeLessThanOrEqual(403);
  return [...genome].map((gene) => gene / unit);
}
const near = (values) => values.map((value) => expect.closeTo(value, 5));

test.each([{}, { size: -1 }, { size: 1e-20 }, { size: 1e20 }, { unit: 1e-9 }, { unit: 1e9 }])(
  "it finds the bottom whatever the direction and the units: %o",
  (shape) => expect(descended(bowl(shape), [-3, 4, 0], shape.unit)).toEqual(near([2, 2, 1])),
);

test("it rests on a bound that it runs into, and leaves one that it starts on", () => {
  expect(descended(bowl({ a: 9 }), [-5, 0, 5])).toEqual(near([5, 5, 1]));
});

test("it stops short of NaN and of a constraint", () => {
  const problem = bowl();
  const gradient = (x, slope) => (x[0] > 1 ? Number.NaN : problem.gradient(x, slope));
  const walled = [
    { ...problem, gradient, score: (x) => gradient(x, new Float64Array(3)) },
    { ...problem, score: (x) => ({ objectives: [problem.score(x)], violation: x[0] - 1 }) },
  ];
  for (const each of walled) expect(descended(each, [-3, -3, 1])[0]).toEqual(expect.closeTo(1, 2));
  expect(descended(walled[0], [3, 3, 3])).toEqual([3, 3, 3]);
});

test("a result that repair spoils is not kept", () => {
  expect(descended({ ...bowl(), repair: (x) => x.fill(-5) }, [1, 1, 1])).toEqual([1, 1, 1]);
});

test.each([{}, { preset: "restarts" }, { preset: "hopping" }, { strategy: "cma-es" }])(
  "it serves %o",
  (engine) => {
    const run = evolve(bowl(), { engine: { ...engine, localSearch: "l-bfgs" }, stop: { generations: 1 } });
    expect(total(run.hallOfFame[0].objectives)).toBeLessThan(1e-15);
  },
);

test.each([
  [sphere, /engine.localSearch: l-bfgs needs a gradient.*use hill-climb, none/],
  [ones, /real numbers/],
  [{ ...bowl(), objectives: [...ones.objectives, ...ones.objectives] }, /one objective/],
])("it says why it does not suit: %#", (problem, message) => {
  expect(() => evolve(problem, { engine: { localSearch: "l-bfgs" } })).toThrow(message);
});
