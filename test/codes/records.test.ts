import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GRID } from "../../scripts/records/grid.mjs";
import { recordTables } from "../../scripts/records/table.mjs";
import { inspect } from "../../src/run/inspect.js";
import { readRecord, recordNames } from "../../src/run/records.js";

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
  expect(recordNames().toSorted()).toEqual(GRID.map(([name]) => name).toSorted());
  expect(readFileSync("docs/records.md", "utf8")).toContain(recordTables());
});
