import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import { messageOf } from "../../common/errors.js";
import { packagePath } from "../../common/package.js";
import { samplesNamedIn } from "../../sim/channels/samples.js";
import type { PluginReference } from "../plugins.js";
import type { Executor } from "./tasks.js";
import type { ThreadData, ThreadMessage } from "./thread.js";

/** A thread that died as it loaded never says that it is done. */
const LONGEST_LOAD_MS = 10_000;

/** Runs tasks on worker threads of this process. */
export function threadExecutor(
  workers: number = availableParallelism(),
  plugins?: readonly PluginReference[],
): Executor {
  const [pauses, loading, isClosing] = [0, 1, 2].map(() => new Int32Array(new SharedArrayBuffer(4)));
  const pool = new Piscina({
    filename: pathToFileURL(packagePath("dist/run/executors/thread-loader.cjs")).href,
    minThreads: workers,
    maxThreads: workers,
    workerData: { pauses, loading, isClosing, plugins } satisfies ThreadData,
    // Flags of the caller's process, such as --input-type or a test runner's loader, do not suit the threads.
    execArgv: [],
    // Little survives a generation or a batch, so a small nursery costs no time and keeps memory flat.
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
    recordTiming: false,
  });
  // A thread that dies between tasks is replaced, and one that dies in a task fails that task.
  pool.on("error", () => {});
  return {
    concurrency: workers,
    grainNanoseconds: 0,
    run: (task) =>
      pool
        .run({
          task,
          samples: samplesNamedIn(task.recipe),
          pausesBefore: Atomics.load(pauses, 0),
        } satisfies ThreadMessage)
        .catch((error) => {
          const isCrash =
            /^worker exited with code/.test(messageOf(error)) || error?.code === "ERR_WORKER_OUT_OF_MEMORY";
          throw isCrash ? new Error(`a worker thread crashed (${messageOf(error)})`) : error;
        }),
    requestPause: () => void Atomics.add(pauses, 0, 1),
    async close(): Promise<void> {
      Atomics.store(isClosing, 0, 1);
      const deadline = Date.now() + LONGEST_LOAD_MS;
      while (Atomics.load(loading, 0) > 0 && Date.now() < deadline) await setTimeout(5);
      await pool.destroy();
    },
  };
}
