// Installs the package in an empty folder as a user would, and runs the main job there:
// `node scripts/check-install.mjs [tarball] [git]`. The git install takes the last commit.
import { strict as assert } from "node:assert";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inProject } from "./project.mjs";

/** @type {(cwd: string, command: string, args: string[], status?: number) => { stdout: string, stderr: string }} */
function run(cwd, command, args, status = 0) {
  const result = spawnSync(command, args, { cwd, encoding: "utf8" });
  assert.equal(result.status, status, `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`);
  return result;
}

const LIBRARY_USE = `import { inspect, search, type RunResult } from "evocode";
const result: RunResult = await search("qcjm", { validate: false });
console.log(JSON.stringify([result.status, inspect("ref:alamouti")[0].metrics.cost]));
`;

const sources = {
  tarball: (folder) =>
    join(
      folder,
      run(inProject(""), "npm", ["pack", "--silent", "--pack-destination", folder])
        .stdout.trim()
        .split("\n")
        .at(-1),
    ),
  git: () => `git+${pathToFileURL(inProject(""))}`,
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources)) {
  const folder = mkdtempSync(join(tmpdir(), "evocode-install-"));
  try {
    writeFileSync(
      join(folder, "package.json"),
      JSON.stringify({ type: "module", allowScripts: { "better-sqlite3": true } }),
    );
    // For the tarball, the checkout's SQLite addon saves compiling the same one again.
    const reusesAddon = name === "tarball";
    run(folder, "npm", [
      "install",
      "--no-audit",
      "--no-fund",
      ...(reusesAddon ? ["--ignore-scripts"] : []),
      sources[name](folder),
    ]);
    const addon = "node_modules/better-sqlite3/build/Release/better_sqlite3.node";
    if (reusesAddon) cpSync(inProject(addon), join(folder, addon));
    const evocode = (args, status) => run(folder, join(folder, "node_modules/.bin/evocode"), args, status);

    const result = JSON.parse(evocode(["search", "stbc-8-5-8", "--name", "first", "--json"]).stdout);
    assert.equal(result.best.metrics.cost, 128);
    assert.equal(result.validation.curves.length, 2);
    const found = JSON.parse(evocode(["search", "stbc-4-4-4-link", "--json"]).stdout);
    assert.equal(found.validation.comparisons[0].verdict, "better");
    for (const args of [
      ["export", "first", "--out", "code.mat"],
      ["report", "first"],
      ["init", "mds"],
      ["search", "convolutional"],
      ["inspect", "best:stbc-8-5-8"],
    ])
      evocode(args);
    assert.ok(!existsSync(join(folder, "node_modules/bullmq")));
    assert.match(
      evocode(["search", "tcjm", "--queue", "redis://127.0.0.1:6379"], 2).stderr,
      /npm install bullmq/,
    );

    writeFileSync(join(folder, "use.ts"), LIBRARY_USE);
    run(folder, process.execPath, [
      inProject("node_modules/typescript/bin/tsc"),
      "use.ts",
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--skipLibCheck",
    ]);
    assert.deepEqual(JSON.parse(run(folder, process.execPath, ["use.js"]).stdout), ["finished", 0]);
    console.log(
      `Installed from the ${name}: the main job, the exports, a plug-in and the typed library work.`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
