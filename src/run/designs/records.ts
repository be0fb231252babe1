import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Metrics, ObjectiveChoice } from "../../codes/contract/family.js";
import { BUILT_IN } from "../../codes/contract/registry.js";
import { findObjective } from "../../codes/objectives/objective.js";
import { packagePath } from "../../common/package.js";
import type { SearchPlan } from "../search/plan.js";

export interface RecordComparison {
  /** As commands take it, such as `best:stbc-8-5-8`. */
  readonly design: string;
  readonly objective: string;
  readonly value: number;
  /** The run's winner against the record. */
  readonly verdict: "better" | "equal" | "worse";
}

interface RecordFile {
  readonly metrics: Metrics;
  readonly provenance: {
    readonly scores?: Readonly<Record<string, number>>;
    readonly search: { readonly problem: unknown; readonly objective: readonly ObjectiveChoice[] };
  };
}

const FOLDER = "searches/records";

export function recordNames(): string[] {
  return readdirSync(packagePath(FOLDER))
    .map((file) => basename(file, ".json"))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

export const recordPath = (name: string): string => packagePath(`${FOLDER}/${name}.json`);

export function readRecord(name: string): RecordFile {
  return JSON.parse(readFileSync(recordPath(name), "utf8"));
}

/** Continuous searches settle this far apart on the same optimum. */
const EQUAL_WITHIN = 1e-6;

/** Compares a finished search's winner with the record for the same problem and first objective. No search reads it. */
export function compareWithRecord(
  { problem, objective }: SearchPlan,
  metrics: Metrics,
): RecordComparison | null {
  const name = objective[0]?.name;
  const own = metrics[name];
  const better = findObjective(BUILT_IN.find(problem.kind)?.objectives ?? [], objective[0])?.better;
  if (typeof own !== "number" || better === undefined) return null;
  for (const record of recordNames().filter((entry) => entry.startsWith(`${problem.kind}-`))) {
    const file = readRecord(record);
    const { search } = file.provenance;
    if (!isDeepStrictEqual(search.problem, problem) || !isDeepStrictEqual(search.objective[0], objective[0]))
      continue;
    const value = Number(file.metrics[name]);
    const isEqual = Math.abs(own - value) <= EQUAL_WITHIN * Math.abs(value);
    return {
      design: `best:${record}`,
      objective: name,
      value,
      verdict: isEqual ? "equal" : own < value === (better === "lower") ? "better" : "worse",
    };
  }
  return null;
}
