// Installs and builds what is missing or out of date.
import { existsSync, writeFileSync } from "node:fs";
import { BUILD_STAMP, digestOf, inProject, isCurrent, run, sourceDigest } from "./project.mjs";

const stamp = inProject("node_modules/.lock-digest");
// The SQLite addon is compiled for one Node ABI, so a change of Node needs a new install too.
const digest = digestOf(["package-lock.json"], process.versions.modules);
const installedByHand = !existsSync(stamp) && existsSync(inProject("node_modules/assemblyscript"));

// A current stamp is left alone: a second set-up could read it half written, and install again.
if (!isCurrent(stamp, digest)) {
  if (!installedByHand) {
    console.error("Installing packages. SQLite may compile for a minute or two.");
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
  }
  writeFileSync(stamp, digest);
}

if (!isCurrent(BUILD_STAMP, sourceDigest())) {
  console.error("Building.");
  run(process.execPath, ["scripts/build.mjs"]);
}
