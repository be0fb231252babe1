import { expect, test } from "vitest";
import { evolve } from "../../src/engine/evolve.js";

/** Every genome scores 7, and the local search notes its fourth argument. */
function flat(heard, localSearch, more) {
  return {
    space: { type: "real", length: 2, min: 0, max: 1 },
    objectives: [{ name: "height", better: "higher" }],
    score: () => 7,
    localSearch: {
      steps: 1,
      ...localSearch,
      improve(_genome, _random, steps, fourth = "its own default") {
        heard.add(fourth);
        return steps;
      },
    },
    ...more,
  };
}

test.each([
  [{ dropsEarly: true }, 7],
  [{}, "its own default"],
])("a local search with %o hears %s as its fourth argument", (localSearch, expected) => {
  const heard = new Set();
  evolve(flat(heard, localSearch), { stop: { generations: 2 } });
  expect([...heard]).toEqual([expected]);
});

test.each([
  [7, "target"],
  [8, "generations"],
])("with a proven bound of %i, a search ends by its %s", (provenBound, reason) => {
  expect(evolve(flat(new Set(), {}, { provenBound }), { stop: { generations: 2 } }).stoppedBy).toBe(reason);
});
