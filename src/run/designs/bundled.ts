import { readFileSync } from "node:fs";
import { BUILT_IN } from "../../codes/contract/registry.js";
import { packagePath } from "../../common/package.js";
import { shippedSearches } from "../../formats/search-file.js";
import { readRecord, recordNames } from "./records.js";

export interface BundledEntry {
  /** As commands take it. */
  readonly name: string;
  readonly about: string;
}

function firstSentence(search: string): string {
  const comment = readFileSync(packagePath(`searches/${search}.yaml`), "utf8")
    .split("\n")
    .filter((line) => line.startsWith("#"));
  return comment
    .map((line) => line.slice(2))
    .join(" ")
    .split(/(?<=\.) /)[0];
}

/** What ships with the package and can be named in a command. */
export const bundled = {
  searches: () => shippedSearches().map((name) => ({ name, about: firstSentence(name) })),
  catalogue: () =>
    BUILT_IN.catalogNames().map((name) => ({
      name: `ref:${name}`,
      about: BUILT_IN.catalogEntry(name).source,
    })),
  records: () =>
    recordNames().map((name) => {
      const { metrics, provenance } = readRecord(name);
      const objective = provenance.search.objective[0].name;
      return {
        name: `best:${name}`,
        about: `${objective} ${Number(Number(metrics[objective]).toPrecision(6))}`,
      };
    }),
} satisfies Record<string, () => BundledEntry[]>;
