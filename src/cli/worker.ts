import type { Command } from "commander";
import { repeated, whole } from "./flags.js";
import { say, supervise, type WorkFlags } from "./terminal.js";

export function workerCommand(program: Command): void {
  program
    .command("worker")
    .description("Run the tasks of searches and simulations that use --queue, on this machine's cores.")
    .requiredOption("--queue <url>", "the Redis server, such as redis://host:6379")
    .option("--workers <n>", "worker threads (default: all cores)", whole(1, 1024))
    .option("--plugin <file>", "a plug-in that tasks may use; may be repeated", repeated)
    .option("--quiet", "show no messages")
    .addHelpText(
      "after",
      "\nExamples:\n  evocode worker --queue redis://head-node:6379\n  evocode worker --queue rediss://:password@host:6380 --plugin mine.mjs",
    )
    .action(async (flags: WorkFlags & { queue: string; plugin?: string[] }) => {
      const { serveQueue } = await import("../run/executors/queue/worker.js");
      const finished = await supervise(flags, (options) =>
        serveQueue(flags.queue, flags.plugin ?? [], options),
      );
      say(flags, `Left after ${finished} tasks.`);
      // A thread may be deep in a task that is no longer ours, and only the end of the process stops it unreported.
      process.exit(0);
    });
}
