import type { HistoryRow } from "../engine/archipelago.js";
import { isFile } from "../formats/files.js";
import { withDatabase } from "../store/database.js";
import { findRun, historyOf } from "../store/runs.js";
import { type Inspection, inspect } from "./inspect.js";
import { describeRun, type RunResult } from "./runs.js";

export interface RunDossier {
  readonly result: RunResult;
  readonly history: readonly HistoryRow[];
}

/** All that a report shows of a run, or of a design that is no run. */
export type Dossier = RunDossier | Inspection;

/** It only reads, so it never holds a search up. */
export function runDossier(name: string, db: string | undefined): RunDossier | undefined {
  return withDatabase(db, "read", (database) => {
    const run = findRun(database, name);
    return run && { result: describeRun(database, name), history: historyOf(database, run.id) };
  });
}

export function dossiersOf(references: readonly string[], db: string | undefined): Dossier[] {
  return references.flatMap((reference): Dossier[] => {
    const run = isFile(reference) ? undefined : runDossier(reference, db);
    return run ? [run] : inspect(reference, { db });
  });
}

export const titleOf = (dossier: Dossier): string =>
  "result" in dossier ? dossier.result.run : dossier.label;
