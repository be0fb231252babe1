import { expect, test } from "vitest";
import { listRuns, search, sweep } from "../../../dist/index.js";
import { essence, sandbox } from "../../support/tools.js";

const FILE = { problem: { kind: "stbc", symbols: 2, antennas: 2, slots: 2 }, engine: { islands: 1 } };
const options = (db, generations = 1) => ({ db, workers: 1, validate: false, stop: { generations } });

test("a sweep runs every combination, each as the search alone would", async () => {
  const { db } = sandbox();
  const rows = await sweep(
    FILE,
    { seed: "1:2", "problem.symbols+problem.slots": [2, 4] },
    { ...options(db), name: "s" },
  );
  expect(rows.map(({ run }) => run)).toEqual([
    "s/seed=1,slots=2",
    "s/seed=1,slots=4",
    "s/seed=2,slots=2",
    "s/seed=2,slots=4",
  ]);
  const { values, ...last } = rows[3];
  expect(values).toEqual({ seed: 2, "problem.symbols+problem.slots": 4 });
  const alone = await search(FILE, {
    ...options(db),
    seed: 2,
    set: { "problem.symbols": 4, "problem.slots": 4 },
  });
  expect(essence(last)).toEqual(essence(alone));
});

test("the same sweep goes on with its runs, and another may not take their names", async () => {
  const { db } = sandbox();
  await sweep(FILE, { seed: [5] }, options(db));
  await sweep(FILE, { seed: [5] }, options(db, 3));
  expect(await listRuns({ db })).toMatchObject([{ run: "search/seed=5", generations: 3 }]);
  await expect(sweep(FILE, { seed: [5] }, { ...options(db), set: { "problem.slots": 4 } })).rejects.toThrow(
    "other settings",
  );
});

test.each([
  [{ "problem.antennas": [2, 0] }, /antennas/],
  [{ seed: [] }, /empty/],
  [{}, /values by path/],
  [{ seed: "1:1000", "engine.islands": "1:11" }, /limit/],
])("the sweep %j is refused before any run starts", async (over, cause) => {
  const { db } = sandbox();
  await expect(sweep(FILE, over, options(db))).rejects.toThrow(cause);
  expect(await listRuns({ db })).toEqual([]);
});
