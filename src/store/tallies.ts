import type { Tally } from "../sim/statistics/tally.js";
import type { Database } from "./database.js";

/** The counts of a point's first `batches` batches. */
export interface Snapshot {
  readonly batches: number;
  readonly errorsBefore: number;
  readonly tally: Tally;
}

/** The furthest snapshot that a simulation with these limits would have passed through by itself. */
export function findSnapshot(
  database: Database,
  point: string,
  errors: number,
  maxFrames: number,
): Snapshot | undefined {
  const [row] = database.all<{ batches: number; errorsBefore: number; tally: string }>(
    `SELECT batches, errors_before AS errorsBefore, tally FROM tallies
     WHERE point = ? AND errors_before < ? AND frames <= ? ORDER BY batches DESC LIMIT 1`,
    ...[point, errors, maxFrames],
  );
  return row && { ...row, tally: JSON.parse(row.tally) };
}

/** Stores a snapshot in place of the one of `replaces` batches, which only marked progress. */
export function saveSnapshot(
  database: Database,
  point: string,
  { batches, errorsBefore, tally }: Snapshot,
  replaces: number | undefined,
): void {
  database.write(() => {
    database.run("DELETE FROM tallies WHERE point = ? AND batches = ?", point, replaces ?? -1);
    database.run(
      "INSERT OR REPLACE INTO tallies VALUES (?, ?, ?, ?, ?)",
      point,
      batches,
      tally.frames,
      errorsBefore,
      JSON.stringify(tally),
    );
  });
}
