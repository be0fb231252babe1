import type { Design, Json, Metrics } from "../codes/contract/family.js";
import { decode, encode, sha256 } from "../common/codec.js";
import { InputError } from "../common/errors.js";
import { quote, unknownName } from "../common/spelling.js";
import type { HistoryRow } from "../engine/islands/archipelago.js";
import type { Database } from "./database.js";
import { isHeld } from "./lock.js";

export type RunStatus = "running" | "interrupted" | "failed" | "finished" | "imported";

/** The store keeps a run's plan and budget as JSON, and does not look inside them. */
export interface StoredRun<Plan = unknown, Stop = unknown> {
  readonly id: number;
  readonly name: string;
  readonly kind: string;
  readonly plan: Plan | null;
  readonly stop: Stop;
  readonly version: string;
  readonly status: RunStatus;
  readonly outcome: string | null;
  readonly generations: number;
  readonly evaluations: number;
  readonly seconds: number;
  readonly createdAt: string;
  readonly updatedAt: string;
}

export interface StoredCandidate {
  readonly island: number | null;
  readonly generation: number | null;
  readonly objectives: readonly { readonly name: string; readonly value: number }[];
  readonly violation: number;
  readonly design: Design;
  readonly metrics: Metrics | null;
  readonly provenance: Json;
}

type Row = Record<string, string | number | null>;

const RUN_COLUMNS = `id, name, kind, plan, stop, version, status, outcome, generations, evaluations, seconds,
  created_at AS createdAt, updated_at AS updatedAt`;

const parsed = <Value>(text: unknown): Value | null =>
  typeof text === "string" ? decode<Value>(text) : null;

function toRun<Plan, Stop>(database: Database, row: Row): StoredRun<Plan, Stop> {
  let { status } = row;
  if (status === "running" && !isHeld(database, Number(row.id))) {
    // Its owner may have finished since the row was read.
    const [now] = database.all<Row>("SELECT status FROM runs WHERE id = ?", row.id);
    status = now === undefined || now.status === "running" ? "interrupted" : now.status;
  }
  return { ...row, status, plan: parsed(row.plan), stop: parsed(row.stop) } as unknown as StoredRun<
    Plan,
    Stop
  >;
}

export function listRuns<Plan, Stop>(database: Database): StoredRun<Plan, Stop>[] {
  return database.all<Row>(`SELECT ${RUN_COLUMNS} FROM runs ORDER BY id`).map((row) => toRun(database, row));
}

export function runNames(database: Database): string[] {
  return database.all<{ name: string }>("SELECT name FROM runs ORDER BY id").map(({ name }) => name);
}

export function findRun<Plan, Stop>(database: Database, name: string): StoredRun<Plan, Stop> | undefined {
  const [row] = database.all<Row>(`SELECT ${RUN_COLUMNS} FROM runs WHERE name = ?`, name);
  return row && toRun(database, row);
}

export function requireRun<Plan, Stop>(database: Database, name: string): StoredRun<Plan, Stop> {
  const run = findRun<Plan, Stop>(database, name);
  if (run) return run;
  const names = runNames(database);
  throw new InputError(
    `${database.path}: ${names.length > 0 ? unknownName("run", name, names) : `unknown run ${quote(name)}; there are no runs yet`}`,
  );
}

/** Best first. */
export function candidatesOf(database: Database, runId: number, most = -1): StoredCandidate[] {
  return database
    .all<Row>(
      "SELECT island, generation, objectives, violation, design, metrics, provenance FROM candidates WHERE run_id = ? ORDER BY rank LIMIT ?",
      runId,
      most,
    )
    .map((row) => ({
      ...row,
      ...Object.fromEntries(
        ["objectives", "design", "metrics", "provenance"].map((column) => [column, parsed(row[column])]),
      ),
    })) as unknown as StoredCandidate[];
}

export function historyOf(database: Database, runId: number): HistoryRow[] {
  return database.all(
    "SELECT generation, island, evaluations, best, mean, restarts, immigrants FROM history WHERE run_id = ? ORDER BY generation, island",
    runId,
  );
}

export function designDigest(design: Design): string {
  return sha256(encode(design));
}

export function validationOf<Result>(database: Database, runId: number, design: Design): Result | null {
  const [row] = database.all<Row>(
    "SELECT result FROM validations WHERE run_id = ? AND design_sha256 = ?",
    runId,
    designDigest(design),
  );
  return parsed(row?.result);
}
