// Stores what the commands' help needs of each family. The argument is the folder of the build.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** @type {(path: string) => URL} */
const built = (path) => pathToFileURL(resolve(process.argv[2], path));

const { BUILT_IN } = await import(built("codes/contract/registry.js"));
const { outlineOf } = await import(built("codes/contract/outline.js"));
writeFileSync(built("cli/families.json"), JSON.stringify(BUILT_IN.families.map(outlineOf)));
