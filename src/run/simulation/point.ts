import { sha256 } from "../../common/codec.js";

import type { Link } from "../../sim/link.js";
import { addTallies, type Batch, batchFrames, EMPTY_TALLY, type Tally } from "../../sim/statistics/tally.js";
import { findSnapshot, type Snapshot, saveSnapshot } from "../../store/tallies.js";
import { type Context, unlessAborted } from "../context.js";

export interface PointJob {
  readonly label: string;
  readonly link: Link;
  /** The `LinkRecipe` as JSON. */
  readonly subject: string;
  readonly ebn0Db: number;
  readonly snrDb: number;
  readonly seed: number;
  readonly stream: string;
  readonly errors: number;
  readonly maxFrames: number;
}

/** The release since which a batch has given the same counts. Stored counts add up with new ones only while it stands. */
const COUNTS_SINCE = "0.1.0";
const SAVE_MILLISECONDS = 2000;
const PROGRESS_MILLISECONDS = 100;

const errorsIn = (tally: Tally): number => tally.parts[0].frameErrors;

/** Hands out batches in order, a little ahead of those that have been counted. */
class Dispatcher {
  private readonly pending: { batches: Batch[]; tallies: Promise<Tally[]> }[] = [];
  private index: number;
  private frames: number;

  constructor(
    private readonly context: Context,
    private readonly job: PointJob,
    from: Snapshot,
  ) {
    this.index = from.batches;
    this.frames = from.tally.frames;
  }

  /** The next batches and their counts. It hands out no more than `expected` frames need, where that is known. */
  async next(expected: number): Promise<{ batches: Batch[]; tallies: Tally[] }> {
    const { executor, signal } = this.context;
    const { maxFrames, subject } = this.job;
    const isWanted = (): boolean =>
      this.frames < maxFrames && (this.frames < expected || this.pending.length === 0);
    while (this.pending.length < 2 * executor.concurrency && isWanted()) {
      const batches = this.take(Math.min(maxFrames, expected), executor.grainNanoseconds);
      const tallies = executor.run({ type: "batch", subject, batches });
      // Batches past the stopping point are never awaited, and may fail when the executor closes.
      tallies.catch(() => {});
      this.pending.push({ batches, tallies });
    }
    const [{ batches, tallies }] = this.pending.splice(0, 1);
    return { batches, tallies: await unlessAborted(tallies, signal) };
  }

  private take(upTo: number, nanoseconds: number): Batch[] {
    const { link, seed, stream, snrDb, maxFrames } = this.job;
    const batches: Batch[] = [];
    const first = this.frames;
    do {
      const frames = Math.min(batchFrames(link, this.index), maxFrames - this.frames);
      batches.push({ seed, stream, snrDb, index: this.index++, frames });
      this.frames += frames;
      // A task is never more work than all before it, so an easy point wastes little.
    } while (
      this.frames < upTo &&
      this.frames < 2 * first &&
      (this.frames - first) * link.nanosecondsPerFrame < nanoseconds
    );
    return batches;
  }
}

/**
 * Simulates one point until it has its errors or its frames. Batches are counted in index order, so the
 * result depends neither on the workers nor on what the database held: that only saves the work.
 */
export async function simulatePoint(context: Context, job: PointJob): Promise<Tally> {
  const { database } = context;
  const { link, errors, maxFrames } = job;
  const key = sha256(JSON.stringify([COUNTS_SINCE, job.subject, job.seed, job.stream, job.snrDb.toFixed(6)]));
  const start = (database && findSnapshot(database, key, errors, maxFrames)) ?? {
    batches: 0,
    errorsBefore: 0,
    tally: EMPTY_TALLY,
  };
  const dispatcher = new Dispatcher(context, job, start);
  const startedAt = performance.now();
  let [snapshot, tally] = [start, start.tally];
  let [savedAt, reportedAt] = [startedAt, startedAt];
  let saved: number | undefined;
  const isDone = (): boolean => errorsIn(tally) >= errors || tally.frames >= maxFrames;
  const save = (): void => {
    if (database && snapshot.batches > (saved ?? start.batches)) {
      saveSnapshot(database, key, snapshot, saved);
      saved = snapshot.batches;
    }
  };

  try {
    while (!isDone()) {
      const expected =
        errorsIn(tally) > 0 ? Math.min(maxFrames, (tally.frames * errors) / errorsIn(tally)) : maxFrames;
      const now = performance.now();
      if (now - savedAt >= SAVE_MILLISECONDS) {
        save();
        savedAt = now;
      }
      if (now - reportedAt >= PROGRESS_MILLISECONDS) {
        const secondsLeft =
          ((expected - tally.frames) * (now - startedAt)) / 1000 / (tally.frames - start.tally.frames);
        context.report({
          type: "simulation",
          design: job.label,
          ebn0Db: job.ebn0Db,
          frames: tally.frames,
          frameErrors: errorsIn(tally),
          errorsWanted: errors,
          secondsLeft,
        });
        reportedAt = now;
      }
      const { batches, tallies } = await dispatcher.next(1.05 * expected);
      for (let i = 0; i < batches.length && !isDone(); i++) {
        const errorsBefore = errorsIn(tally);
        tally = addTallies(tally, tallies[i]);
        // A batch that the frame cap cut short is not one that a longer simulation would have.
        if (batches[i].frames === batchFrames(link, batches[i].index))
          snapshot = { batches: batches[i].index + 1, errorsBefore, tally };
      }
    }
  } finally {
    save();
  }
  return tally;
}
