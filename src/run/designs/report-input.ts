import type { HistoryRow } from "../../engine/islands/archipelago.js";
import { isFile } from "../../formats/files.js";
import { withDatabase } from "../../store/database.js";
import { findRun, historyOf } from "../../store/runs.js";
import { describeRun, type RunResult } from "../search/runs.js";
import { type Inspection, inspect } from "./inspect.js";

export interface RunReportInput {
  readonly result: RunResult;
  readonly history: readonly HistoryRow[];
}

/** All that a report shows of a run, or of a design that is no run. */
export type ReportInput = RunReportInput | Inspection;

/** It only reads, so it never holds a search up. */
export function runReportInput(name: string, db: string | undefined): RunReportInput | undefined {
  return withDatabase(db, "read", (database) => {
    const run = findRun(database, name);
    return run && { result: describeRun(database, name), history: historyOf(database, run.id) };
  });
}

export function reportInputsOf(references: readonly string[], db: string | undefined): ReportInput[] {
  return references.flatMap((reference): ReportInput[] => {
    const run = isFile(reference) ? undefined : runReportInput(reference, db);
    return run ? [run] : inspect(reference, { db });
  });
}

export const titleOf = (input: ReportInput): string => ("result" in input ? input.result.run : input.label);
