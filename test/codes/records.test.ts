import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { noCodePasses, noPartitionPasses } from "../../scripts/records/bounds.mjs";
import { GRID } from "../../scripts/records/grid.mjs";
import { recordTables } from "../../scripts/records/table.mjs";
import { createProblem, evolve } from "../../src/index.js";
import { inspect } from "../../src/run/designs/inspect.js";
import { readRecord, recordNames } from "../../src/run/designs/records.js";

const rounded = (value) =>
  JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === "number" ? Number(part.toPrecision(8)) : part,
  );

test.each(recordNames())("the metrics of %s are as its file and its search said", async (name) => {
  const { metrics, provenance } = readRecord(name);
  const [recomputed] = await inspect(`best:${name}`);
  expect(rounded(recomputed.metrics)).toEqual(rounded(metrics));
  for (const [objective, score] of Object.entries(provenance.scores))
    expect(recomputed.metrics[objective]).toBeCloseTo(score, 6);
  expect(provenance.search.start ?? []).toEqual([]);
});

test("every search of the grid has its record, and the manual tables them", () => {
  expect(recordNames().toSorted()).toEqual(GRID.map(({ name }) => name).toSorted());
  expect(readFileSync("docs/records.md", "utf8")).toContain(recordTables());
});

test.each([
  [{ kind: "multilevel", q: 4, dimension: 3 }, noPartitionPasses],
  [{ kind: "multilevel", q: 8, dimension: 2 }, noPartitionPasses],
  [{ kind: "mds", channels: 3, bits: 8, diversity: 2, constellation: "qam16" }, noCodePasses],
  [{ kind: "mds", channels: 4, bits: 9, diversity: 2, constellation: "psk8" }, noCodePasses],
])("on %o the exhaustive bound and the search meet", (problem, nonePasses) => {
  const [found] = evolve(createProblem({ problem }), { stop: { generations: 2 } }).hallOfFame[0].objectives;
  expect([nonePasses(problem, 0.99 * found), nonePasses(problem, found)]).toEqual([false, true]);
});
