// Compiles the TypeScript and the WebAssembly kernels into dist/.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { BUILD_STAMP, inProject, run, sourceDigest } from "./project.mjs";

const digest = sourceDigest();
rmSync(inProject("dist"), { recursive: true, force: true });
run(process.execPath, ["node_modules/typescript/bin/tsc"]);
run(process.execPath, [
  "node_modules/assemblyscript/bin/asc.js",
  "src/sim/kernels/assembly/index.ts",
  ...["--outFile", "dist/kernels.wasm", "--runtime", "stub", "--enable", "simd"],
  ...["--optimizeLevel", "3", "--noAssert", "--use", "abort="],
  // Warning 201 is about mixing sizes and counts in 64-bit memory, which the kernels do not use.
  ...["--disableWarning", "201"],
]);
chmodSync(inProject("dist/cli/main.js"), 0o755);
writeFileSync(BUILD_STAMP, digest);
