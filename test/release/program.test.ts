import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "../support/tools.js";

// The programs are fair only if 0.2.0 passes them too: set EVOCODE_RELEASE to the folder of a build of it.
const RELEASE = resolve(process.env.EVOCODE_RELEASE ?? ".");

function installed() {
  const box = sandbox();
  cpSync("test/release/program", box.folder, { recursive: true });
  mkdirSync(box.path("node_modules"));
  symlinkSync(RELEASE, box.path("node_modules/evocode"));
  symlinkSync(resolve("node_modules/@types"), box.path("node_modules/@types"));
  return box;
}

test("a typed program and plug-in written for 0.2.0 compile and run", () => {
  const box = installed();
  const flags = "--strict --skipLibCheck --module nodenext --target es2023 --types node".split(" ");
  box.run(process.execPath, resolve("node_modules/typescript/bin/tsc"), ...flags, "library.mts");
  expect(box.run(process.execPath, "library.mjs")).toBe("done\n");
});

test("every flag, JSON field, name and route of 0.2.0 is still there", () => {
  const found = new Set(installed().run(process.execPath, "commands.mjs").split("\n"));
  const promised = readFileSync("test/release/program/surface.txt", "utf8").split("\n");
  expect(promised.length).toBeGreaterThan(500);
  expect(promised.filter((line) => !found.has(line))).toEqual([]);
});
