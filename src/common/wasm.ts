import { readFileSync } from "node:fs";
import { packagePath } from "./package.js";

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance, with its own memory, of the kernels built from `src/<folder>/assembly`. */
export function instantiate<Exports>(folder: string): Exports {
  const module =
    compiled.get(folder) ?? new WebAssembly.Module(readFileSync(packagePath(`dist/${folder}/kernels.wasm`)));
  compiled.set(folder, module);
  return new WebAssembly.Instance(module).exports as Exports;
}
