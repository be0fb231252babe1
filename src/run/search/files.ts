import { withErrorPath, withKeyNamed } from "../../common/errors.js";
import { isMapping } from "../../common/schema.js";
import type { SamplePart } from "../../sim/channels/file-spec.js";
import { resolveLinkFiles } from "../link-files.js";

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
): Search {
  function resolved(section: unknown, path: readonly string[]): unknown {
    if (Array.isArray(section))
      return section.map((item, i) => withErrorPath([i], () => resolved(item, [...path, String(i)])));
    if (!isMapping(section)) return section;
    return resolveLinkFiles(section, (key) => folderOf([...path, key].join(".")), PARTS[path[0]]);
  }
  return Object.fromEntries(
    Object.entries(search).map(([key, section]) => [
      key,
      Object.hasOwn(PARTS, key) ? withErrorPath([key], () => resolved(section, [key])) : section,
    ]),
  ) as Search;
}

/** Reads the channel files of a stored plan again, and refuses one that has changed. */
export function reloadLinkFiles(plan: object): void {
  withKeyNamed(() => withLinkFiles(plan, () => process.cwd()));
}
