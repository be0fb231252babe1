import { copyFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inspect, resume } from "../../dist/index.js";
import { sandbox } from "../support/tools.js";

// Written by the first release, and never to be written again: they stand for what its users have stored.
const FOLDER = "test/fixtures/format-1";
const box = sandbox();
copyFileSync(`${FOLDER}/runs.sqlite`, box.db);
const runs = box.json("runs");

test.each(["stbc", "mds", "rotation", "trellis", "multilevel"])(
  "a design file and an unfinished run of format 1 open: %s",
  async (kind) => {
    const { metrics, provenance, ...design } = JSON.parse(readFileSync(`${FOLDER}/${kind}.json`, "utf8"));
    const objective = provenance.search.objective[0].name;
    const [read] = await inspect(`${FOLDER}/${kind}.json`);
    expect(read.design).toMatchObject(design);
    expect(read.metrics[objective]).toBeCloseTo(metrics[objective], 9);

    const before = runs.find(({ run }) => run === kind);
    expect(before.status).toBe("interrupted");
    const generations = before.generations + 2;
    const after = await resume(kind, { db: box.db, workers: 1, stop: { generations } });
    expect(after).toMatchObject({ status: "finished", generations, validation: { objectivesAgree: true } });
    expect(after.evaluations).toBeGreaterThan(before.evaluations);
  },
);

test("an imported design of format 1 opens", async () => {
  expect((await inspect("imported", { db: box.db }))[0].metrics.cost).toBe(12);
});
