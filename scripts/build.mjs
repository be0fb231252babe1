// Compiles the TypeScript and the WebAssembly kernels into dist/.
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { BUILD_STAMP, inProject, run, sourceDigest } from "./project.mjs";

const digest = sourceDigest();
rmSync(inProject("dist"), { recursive: true, force: true });
run(process.execPath, ["node_modules/typescript/bin/tsc"]);
for (const path of readdirSync(inProject("src"), { recursive: true })) {
  if (basename(path) !== "assembly" || !existsSync(inProject(`src/${path}/index.ts`))) continue;
  run(process.execPath, [
    "node_modules/assemblyscript/bin/asc.js",
    `src/${path}/index.ts`,
    ...["--outFile", `dist/${dirname(path)}/kernels.wasm`, "--runtime", "stub", "--enable", "simd"],
    ...["--optimizeLevel", "3", "--noAssert", "--use", "abort="],
    // Warning 201 is about mixing sizes and counts in 64-bit memory, which the kernels do not use.
    ...["--disableWarning", "201"],
  ]);
}
chmodSync(inProject("dist/cli/main.js"), 0o755);
writeFileSync(BUILD_STAMP, digest);
