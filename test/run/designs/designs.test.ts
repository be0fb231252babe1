import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  deleteRuns,
  exportDesigns,
  exportHistory,
  importDesigns,
  inspect,
  listBundled,
  listRuns,
  showRun,
} from "../../../dist/index.js";
import { sandbox } from "../../support/tools.js";

const rotation = (name, matrix) => ({
  format: "evocode-design/1",
  kind: "rotation",
  name,
  constellation: "pam2",
  matrix,
});
const PLAIN = rotation("plain", [
  [1, 0],
  [0, 1],
]);
const TURNED = rotation("turned", [
  [3, 4],
  [-4, 3],
]);

test("a design is found as a file, in a list, as a run, as a typed matrix and as contents", async () => {
  const { db, write } = sandbox();
  const list = write("two.json", JSON.stringify([PLAIN, TURNED]));
  expect(await importDesigns(list, { db, name: "two" })).toEqual([
    { run: "two", kind: "rotation", designs: 2 },
  ]);
  const found = inspect([`${list}:2`, "two:2", "[3 4; -4 3]", TURNED], {
    db,
    hints: { kind: "rotation", constellation: "pam2" },
  });
  // The differences (1, 0) and (1, 1) become (3, 4)/5 and (−1, 7)/5.
  expect(found.map(({ metrics }) => metrics.productDistance)).toEqual(
    Array(4).fill(expect.closeTo(7 / 25, 12)),
  );
  expect(() => inspect("two:3", { db })).toThrow("holds 2 designs");
  expect(() => inspect("twoo", { db })).toThrow('did you mean "two"');
});

test("one bad file stores nothing, and one unknown run deletes nothing", async () => {
  const { db } = sandbox();
  await expect(importDesigns([PLAIN, { ...TURNED, matrix: 3 }], { db })).rejects.toThrow("matrix");
  expect(await listRuns({ db })).toEqual([]);
  await importDesigns([PLAIN, PLAIN], { db });
  await expect(deleteRuns(["plain-1", "absent"], { db })).rejects.toThrow("absent");
  expect(await deleteRuns("plain-1", { db })).toEqual({ deleted: ["plain-1"] });
  expect(await listRuns({ db })).toMatchObject([{ run: "plain-2", status: "imported" }]);
  expect((await showRun("plain-2", { db })).best.design).toEqual(PLAIN);
  await expect(exportHistory("plain-2", { db })).rejects.toThrow("no history");
});

test("an export is returned, and written where a file is named, in the format of its name", async () => {
  const { path } = sandbox();
  expect(JSON.parse(await exportDesigns(TURNED))).toMatchObject(TURNED);
  expect(JSON.parse(await exportDesigns(TURNED, { top: 1 }))).toMatchObject([TURNED]);
  const bytes = await exportDesigns(TURNED, { out: path("r.npz") });
  expect(readFileSync(path("r.npz")).equals(bytes)).toBe(true);
  expect(inspect(path("r.npz"))[0].design).toEqual(TURNED);
});

test("the lists give names that the other functions take", async () => {
  expect(Object.keys(await listBundled())).toEqual(["searches", "catalogue", "records"]);
  const { records } = await listBundled({ collection: "records" });
  expect(inspect(records[0].name)[0].label).toBe(records[0].name);
  await expect(listBundled({ collection: "record" })).rejects.toThrow('did you mean "records"');
});
