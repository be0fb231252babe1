import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as evocode from "../../dist/index.js";
import { SEARCHES, SIMULATIONS, searchResult, simulationResult } from "./seeded-cases.js";

const pinned = JSON.parse(readFileSync("test/fixtures/release-0.2.0/seeded.json", "utf8"));

test.each(Object.keys(SEARCHES))("the seeded search takes the steps of 0.2.0: %s", (name) => {
  expect(searchResult(evocode, name)).toEqual(pinned.searches[name]);
});

test.each(Object.keys(SIMULATIONS))("the seeded simulation has the counts of 0.2.0: %s", async (name) => {
  expect(await simulationResult(evocode, name)).toEqual(pinned.simulations[name]);
});
