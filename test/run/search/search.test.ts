import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../../dist/codes/contract/registry.js";
import {
  exportHistory,
  importDesigns,
  initSearch,
  listRuns,
  resume,
  search,
  showRun,
} from "../../../dist/index.js";
import { prepareSearch } from "../../../dist/run/search/prepare.js";
import { essence, sandbox } from "../../support/tools.js";

const FILE = {
  problem: { kind: "stbc", symbols: 4, antennas: 3, slots: 4 },
  engine: { preset: "published", islands: 2 },
};
const quickly = (db, generations) => ({ db, workers: 1, validate: false, stop: { generations } });

test("an aborted run is saved, and resumed it equals an unbroken one", async () => {
  const { db } = sandbox();
  const whole = await search(FILE, quickly(db, 50));
  const broken = await search(FILE, { ...quickly(db, 50), signal: AbortSignal.abort() });
  expect(await showRun(broken.run, { db })).toMatchObject({ status: "interrupted" });
  expect(essence(await resume(broken.run, { db, workers: 1, validate: false }))).toEqual(essence(whole));
  expect(await exportHistory(broken.run, { db })).toBe(await exportHistory(whole.run, { db }));
});

test.each(["", "ref:x", "a:3", "-a", "a\nb"])("%j cannot name a run", async (name) => {
  const { db } = sandbox();
  await expect(search(FILE, { db, name })).rejects.toThrow("cannot name a run");
  expect(await listRuns({ db })).toEqual([]);
});

test("imported designs cannot be resumed", async () => {
  const { db } = sandbox();
  const [{ run }] = await importDesigns("ref:alamouti", { db });
  await expect(resume(run, { db })).rejects.toThrow("is no search");
});

test.each(BUILT_IN.families.map(({ kind }) => kind))(
  "the template of %s is a valid search, and is not written over",
  async (kind) => {
    const out = sandbox().path("first.yaml");
    await initSearch(kind, { out });
    const text = readFileSync(out, "utf8");
    expect((await prepareSearch(out, {})).plan.problem.kind).toBe(kind);
    await expect(initSearch(kind, { out })).rejects.toThrow("already exists");
    expect(readFileSync(out, "utf8")).toBe(text);
  },
);
