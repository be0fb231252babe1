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
      const { runWorker } = await import("../run/executors/run-worker.js");
      const { queue, plugin } = flags;
      const { tasks } = await supervise(flags, (work) => runWorker({ ...work, queue, plugin }));
      say(flags, `Left after ${tasks} tasks.`);
      // Where Redis has gone away, its client may still be trying to reach it.
      process.exit(0);
    });
}
