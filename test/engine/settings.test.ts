import { expect, test } from "vitest";
import { resolveSettings } from "../../src/engine/settings.js";
import { createProblem } from "../../src/index.js";

test("the published preset has the paper's parameters", () => {
  const settings = resolveSettings(
    createProblem({ problem: { kind: "stbc", symbols: 8, antennas: 5, slots: 8 } }),
    { preset: "published" },
  );
  expect(settings).toMatchObject({
    population: 400,
    selection: "preferred",
    crossover: "mask",
    mutants: 2,
    crossoverProbability: 1 / 80,
    mutationProbability: 1 / 80,
    cullingProbability: 0.01,
    localSearch: "none",
    restartAfter: 0,
  });
});
