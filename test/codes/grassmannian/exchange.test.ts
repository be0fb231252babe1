import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { exportDesigns, inspect, search } from "../../../src/index.js";
import { formatRun } from "../../../src/report/run.js";

const folder = mkdtempSync(join(tmpdir(), "evocode-lines-"));
afterAll(() => rmSync(folder, { recursive: true }));

const VECTORS = [
  [1, 0],
  [0.6, [0, -0.8]],
  [
    [0.5, 0.5],
    [-0.5, 0.5],
  ],
];
const DESIGN = { format: "evocode-design/1", kind: "grassmannian", name: "mine", vectors: VECTORS };
const COLUMN = [1, 0, 0.6, 0, 0.5, -0.5, 0, 0, 0, -0.8, 0.5, 0.5];

function read(name, text, hints) {
  writeFileSync(join(folder, name), text);
  return inspect(join(folder, name), { hints })[0].design.vectors;
}

test("the leader board's file has all real parts and then all imaginary parts, of unit vectors", async () => {
  const text = await exportDesigns({ ...DESIGN, vectors: VECTORS.with(0, [7, 0]) }, { format: "txt" });
  expect(text.trimEnd().split("\n").map(Number)).toEqual(COLUMN.map((part) => expect.closeTo(part, 15)));
  expect(read("2x3_abc.txt", COLUMN.join("\r\n"))).toEqual(VECTORS);
  expect(read("renamed.txt", COLUMN.join("\n"), { kind: "grassmannian", dimension: 2 })).toEqual(VECTORS);
  expect(read("2x2_abc.txt", [1, 0, 0, 1, 0, 0, 0, 0].join("\n"))).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test.each([
  ["2x4_abc.txt", COLUMN, {}, /holds 12 numbers, but 4 lines in 2 dimensions take 16/],
  ["3x2_abc.txt", COLUMN, {}, /vector 1 has the length 1\.166/],
  ["renamed.txt", COLUMN, { kind: "grassmannian" }, /does not say its dimension/],
])("%s is refused where its numbers do not fit", (name, column, hints, message) => {
  expect(() => read(name, column.join("\n"), hints)).toThrow(message);
});

test("a wide matrix must say whether its rows or its columns are the lines", () => {
  const wide = "[1 0.6 0.5+0.5i; 0 -0.8i -0.5+0.5i]";
  const typed = (hints) => inspect(wide, { hints: { kind: "grassmannian", ...hints } })[0].design.vectors;
  expect(() => typed({})).toThrow(/if each column is a line/);
  expect(typed({ dimension: 2 })).toEqual(VECTORS);
  expect(typed({ dimension: 3 })).toHaveLength(2);
});

test.each(["json", "csv", "mat", "npz"])(
  "lines come back from .%s, even where they are few",
  async (format) => {
    for (const vectors of [
      VECTORS,
      [
        [1, 0, 0],
        [0, [0, 1], 2],
      ],
    ])
      expect(read(`lines.${format}`, await exportDesigns({ ...DESIGN, vectors }, { format }))).toEqual(
        vectors,
      );
  },
);

test("a run tells how its winner compares with the board, and .txt holds one design of lines", async () => {
  const db = join(folder, "runs.db");
  const result = await search(
    { problem: { kind: "grassmannian", dimension: 3, size: 5 }, stop: { generations: 4 } },
    { db, name: "five", workers: 1, validate: false },
  );
  expect(result.tables).toMatchObject([{ tabled: 0.43425855, verdict: "equal" }]);
  expect(formatRun(result, false)).toContain(
    "In coherence it equals the Game of Sloanes leader board of 19 January 2026 (Jasper, King and Mixon; CC BY 4.0): 0.4342585459 against 0.43425855.",
  );
  await expect(exportDesigns("five", { db, format: "txt", top: 2 })).rejects.toThrow(
    /holds one design, not 2/,
  );
  await expect(exportDesigns("ref:alamouti", { format: "txt" })).rejects.toThrow(
    /no format for designs of the kind stbc/,
  );
});
