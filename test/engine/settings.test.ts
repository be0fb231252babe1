import { expect, test } from "vitest";
import { passBarrier } from "../../src/engine/islands/archipelago.js";
import { advanceIsland } from "../../src/engine/islands/island.js";
import { unpack } from "../../src/engine/islands/state.js";
import { resolveSettings } from "../../src/engine/settings.js";
import { breedingOperators } from "../../src/engine/strategies/genetic.js";
import { checkProblem, createProblem, evolve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { least, total, upTo } from "../support/plain.js";
import { engineOf, ones, sorting, sphere } from "./problems.js";
import { extendProblem } from "../../src/codes/contract/plugin.js";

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
