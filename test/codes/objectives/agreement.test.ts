import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { createGenome } from "../../../src/engine/genome.js";
import { createProblem } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";

const stbc = (symbols, antennas, slots, more) => ({ symbols, antennas, slots, ...more });

/** Small searches that between them reach every encoding of each family. */
const SETTINGS = {
  stbc: [
    stbc(3, 3, 4, { weights: [2, 1, 0.5] }),
    stbc(2, 2, 3, { columnWeight: 2, rotation: "search", groups: "symbols" }),
    stbc(2, 2, 2, { columnWeight: "continuous", constellation: "psk8" }),
    stbc(2, 2, 2, { entries: "complex" }),
  ],
  mds: [
    { channels: 3, bits: 6, diversity: 2 },
    { channels: 4, bits: 6, diversity: 3, labels: "search" },
  ],
  rotation: [
    { dimension: 3 },
    { dimension: 2, constellation: "psk8" },
    { dimension: 3, constellation: "qpsk", entries: "real" },
  ],
  trellis: [
    { states: 2, rate: 1.5 },
    { states: 4, rate: 1.5, points: "free" },
  ],
  multilevel: [
    { q: 16, dimension: 2 },
    { q: 16, dimension: 4, levels: 2 },
    { q: 8, dimension: 3, levels: 1 },
  ],
  constellation: [
    { dimension: 2, size: 8 },
    { dimension: 4, size: 8 },
  ],
  grassmannian: [
    { dimension: 2, size: 4 },
    { dimension: 3, size: 8 },
  ],
};

/** A level and correlated fades, for the objectives that take them. */
function choiceOf({ name, parameters = [] }, kind) {
  const channel = ["stbc", "constellation"].includes(kind) ? undefined : "jakes:doppler=20000,delay=2e-6";
  return {
    name,
    ...(parameters.includes("ebn0") && { ebn0: kind === "constellation" ? 5 : 15 }),
    ...(parameters.includes("channel") && !parameters.includes("detector") && { channel }),
  };
}

describe.each(BUILT_IN.families)("$kind", ({ kind, objectives }) => {
  test.each(objectives)("the search scores $name as its plain definition does", (objective) => {
    const choice = choiceOf(objective, kind);
    const values = SETTINGS[kind].flatMap((settings) => {
      const problem = createProblem({ problem: { kind, ...settings }, objective: choice });
      return [1, 2, 3, 4].map((seed) => {
        const random = Random.fromSeed(seed);
        const genome = createGenome(problem, random);
        // A random code often has a distance of 0, which any scoring would get right.
        if (seed > 2) problem.localSearch.improve(genome, random, 40);
        const score = problem.score(genome);
        const fast = score.objectives?.[0] ?? score;
        const plain = objective.value(problem.design(genome), choice);
        expect(Math.abs(fast - plain), JSON.stringify({ settings, seed, fast, plain })).toBeLessThanOrEqual(
          (objective.tolerance ?? 1e-6) * plain + 1e-12,
        );
        return plain;
      });
    });
    expect(new Set(values).size).toBeGreaterThan(1);
  });

  test("an objective without parameters is a metric of the same name", () => {
    const problem = createProblem({ problem: { kind, ...SETTINGS[kind][0] } });
    const design = problem.design(createGenome(problem, Random.fromSeed(5)));
    const metrics = BUILT_IN.family(kind).metrics(design);
    for (const { name, parameters, value } of objectives)
      if (!parameters) expect(value(design, { name })).toBeCloseTo(metrics[name], 9);
  });
});
