import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { readPlugin } from "../codes/contract/plugin.js";
import { BUILT_IN, FamilyRegistry } from "../codes/contract/registry.js";
import { sha256 } from "../common/codec.js";
import { InputError, messageOf } from "../common/errors.js";

/** A plug-in module, and a digest by which a change to it shows and another machine's copy is known. */
export interface PluginReference {
  readonly path: string;
  readonly sha256: string;
}

/** The text of a module and of all that it imports by a relative path, in the order met. */
function sourcesOf(path: string, seen: Set<string>): string[] {
  if (seen.has(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  seen.add(path);
  const source = readFileSync(path, "utf8");
  const imports = [...source.matchAll(/\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g)];
  return [source, ...imports.flatMap(([, relative]) => sourcesOf(resolve(dirname(path), relative), seen))];
}

/** Reads the module without running it. */
export function referTo(path: string): PluginReference {
  if (!existsSync(path) || !statSync(path).isFile())
    throw new InputError(`the plug-in ${path} does not exist`);
  const real = realpathSync(path);
  return { path: real, sha256: sha256(JSON.stringify(sourcesOf(real, new Set()))) };
}

const loaded = new Map<string, FamilyRegistry>();

/** Runs the module. What only reads calls this for no module but one that the user names. */
export async function loadRegistry(plugin: PluginReference | undefined): Promise<FamilyRegistry> {
  if (plugin === undefined) return BUILT_IN;
  let registry = loaded.get(plugin.sha256);
  if (registry) return registry;
  if (referTo(plugin.path).sha256 !== plugin.sha256) {
    throw new InputError(
      `the plug-in ${plugin.path} has changed since the run began, so the run could not go on as it was; restore the module, or start a new run`,
    );
  }
  try {
    // The query makes a process that lives long load a changed module anew.
    registry = new FamilyRegistry(readPlugin(await import(`${pathToFileURL(plugin.path)}?${plugin.sha256}`)));
  } catch (error) {
    throw new InputError(`cannot load the plug-in ${plugin.path}: ${messageOf(error)}`);
  }
  loaded.set(plugin.sha256, registry);
  return registry;
}
