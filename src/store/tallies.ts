import type { Tally } from "../sim/statistics/tally.js";
import type { Database } from "./database.js";

/** The least half-width of each rate's interval, as a share of the rate. */
export type Finest = Readonly<Record<"ber" | "fer", number>>;

/** The counts of a point's first `batches` batches, and the most that it had reached before the last of them. */
export interface Snapshot {
  readonly batches: number;
  /** Frame errors. Under importance sampling they are the effective ones, rounded down. */
  readonly errorsBefore: number;
  /** Absent where the count began in a release that did not record it. */
  readonly finestBefore?: Finest;
  readonly tally: Tally;
  /** The counts of each batch, which only paired points keep. */
  readonly each?: readonly Tally[];
}

/** The snapshots that a simulation with these limits would not have stopped short of, furthest first. */
export function findSnapshots(
  database: Database,
  point: string,
  errors: number,
  maxFrames: number,
): Snapshot[] {
  const rows = database.all<{ batches: number; errorsBefore: number; tally: string }>(
    `SELECT batches, errors_before AS errorsBefore, tally FROM tallies
     WHERE point = ? AND errors_before < ? AND frames <= ? ORDER BY batches DESC`,
    ...[point, errors, maxFrames],
  );
  return rows.map((row) => {
    const { finestBefore, each, ...tally } = JSON.parse(row.tally);
    return { ...row, finestBefore, each, tally };
  });
}

/** Stores a snapshot in place of the one of `replaces` batches, which only marked progress. */
export function saveSnapshot(
  database: Database,
  point: string,
  { batches, errorsBefore, finestBefore, each, tally }: Snapshot,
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
      JSON.stringify({ ...tally, finestBefore, each }),
    );
  });
}
