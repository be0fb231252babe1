import { existsSync, rmSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { type Database, sqliteCode } from "./database.js";

// A run is owned by whoever holds an exclusive lock on an empty file beside the database. The operating
// system drops the lock when its process ends, however it ends, so no heartbeat or process id is needed.
// SQLite serves here only as a portable way to such a lock.

/** A probe holds the file for microseconds, and an owner waits for that. */
const PROBE_MILLISECONDS = 250;

const lockPath = (database: Database, runId: number): string => `${database.realPath}-run${runId}.lock`;

export interface RunLock {
  /** Call it inside a write to the database, as `acquire`: the file is then never removed under a new owner. */
  release(): void;
}

/** `undefined` where another process, or another call in this one, owns the run. */
export function acquire(database: Database, runId: number): RunLock | undefined {
  const path = lockPath(database, runId);
  const file = new Sqlite(path, { timeout: PROBE_MILLISECONDS });
  try {
    file.pragma("journal_mode = MEMORY");
    file.exec("BEGIN EXCLUSIVE");
  } catch (error) {
    file.close();
    if (sqliteCode(error) === "SQLITE_BUSY") return undefined;
    throw error;
  }
  return {
    release() {
      if (!file.open) return;
      file.close();
      rmSync(path, { force: true });
    },
  };
}

export function isHeld(database: Database, runId: number): boolean {
  const path = lockPath(database, runId);
  if (!existsSync(path)) return false;
  let file: Sqlite.Database | undefined;
  try {
    file = new Sqlite(path, { readonly: true, timeout: 0 });
    file.pragma("schema_version");
    return false;
  } catch (error) {
    return sqliteCode(error) === "SQLITE_BUSY";
  } finally {
    file?.close();
  }
}
