import { BUILT_IN } from "../../codes/contract/registry.js";
import { withErrorPath, withKeyNamed } from "../../common/errors.js";
import { isMapping } from "../../common/schema.js";
import type { SamplePart } from "../../sim/channels/file-spec.js";
import { resolveLinkFiles } from "../link-files.js";
import { resolveModulation } from "../modulations.js";

/** The sections of a search that hold link options, and the samples that each draws from. */
const PARTS: Readonly<Record<string, SamplePart | undefined>> = {
  link: "search",
  objective: "search",
  // It keeps to the other half where the search uses the same samples: see `heldOut`.
  validation: undefined,
};

/** Reads the files that a search's sections name. `folderOf` gives the start of the path under a dotted key. */
export function withLinkFiles<Search extends object>(
  search: Search,
  folderOf: (key: string) => string,
  db?: string,
): Search {
  function resolved(section: unknown, path: readonly string[]): unknown {
    if (Array.isArray(section))
      return section.map((item, i) => withErrorPath([i], () => resolved(item, [...path, String(i)])));
    if (!isMapping(section)) return section;
    return resolveLinkFiles(section, (key) => folderOf([...path, key].join(".")), PARTS[path[0]], db);
  }
  /** A plug-in's kind may mean anything by its `constellation`. */
  function withConstellation(problem: unknown): unknown {
    if (!isMapping(problem) || typeof problem.constellation !== "string" || !BUILT_IN.find(problem.kind))
      return problem;
    const { constellation: word } = problem;
    const lookup = { folder: folderOf("problem.constellation"), db };
    const constellation = withErrorPath(["problem", "constellation"], () => resolveModulation(word, lookup));
    return { ...problem, constellation };
  }
  return Object.fromEntries(
    Object.entries(search).map(([key, section]) => {
      if (key === "problem") return [key, withConstellation(section)];
      return [
        key,
        Object.hasOwn(PARTS, key) ? withErrorPath([key], () => resolved(section, [key])) : section,
      ];
    }),
  ) as Search;
}

/** Reads the channel files of a stored plan again, and refuses one that has changed. */
export function reloadLinkFiles(plan: object): void {
  withKeyNamed(() => withLinkFiles(plan, () => process.cwd()));
}
