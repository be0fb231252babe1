import { expect, test } from "vitest";
import { exportDesigns, inspect, search, showRun } from "../../dist/index.js";
import { sandbox } from "../support/tools.js";

// Names that were free in 0.2.0 may be a plug-in's. It keeps them when a later release uses them too.

const options = (db) => ({ db, workers: 1, validate: false, stop: { generations: 1 } });

test("a plug-in keeps a kind that is now built in, and its stored runs are not read as the built-in's", async () => {
  const { db, write } = sandbox();
  const kinds = ["constellation", "grassmannian"];
  const plugin = write(
    "mine.mjs",
    `const make = () => ({ space: { type: "integer", length: 3, values: 2 }, objectives: [{ name: "ones", better: "higher" }], score: (g) => g[0] + g[1] + g[2] });
     export const problems = { ${kinds.map((kind) => `${kind}: make`)} };`,
  );
  for (const kind of kinds) {
    const { run } = await search({ plugin, problem: { kind } }, options(db));
    expect((await showRun(run, { db })).best.metrics).toEqual({ ones: 3 });
    expect(inspect(run, { db })[0].metrics).toEqual({ ones: 3 });
    expect(JSON.parse(await exportDesigns(run, { db })).genome).toEqual([1, 1, 1]);
  }
});

test("a plug-in keeps its objective called errorRate", async () => {
  const { db, write } = sandbox();
  const plugin = write(
    "mine.mjs",
    `export const objectives = { errorRate: { better: "higher", value: (design) => 10 * design.A.length } };`,
  );
  const problem = { kind: "stbc", symbols: 2, antennas: 2, slots: 2 };
  const { hallOfFame } = await search(
    { plugin, problem, objective: "errorRate", engine: { islands: 1 } },
    options(db),
  );
  expect(hallOfFame[0].objectives).toEqual([{ name: "errorRate", value: 20 }]);
});
