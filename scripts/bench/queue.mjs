// Two single-core workers behind Redis against two local threads, and what a task costs the coordinator.
import { search } from "../../dist/index.js";
import { hasRedis, startRedis, startWorker } from "../redis.mjs";
import { freshDatabase, seeds, short, show, spread } from "./kit.mjs";

const problem = { kind: "stbc", symbols: 8, antennas: 5, slots: 8 };

if (hasRedis) {
  const redis = await startRedis();
  const workers = await Promise.all([0, 1].map(() => startWorker(redis.url)));
  const run = (engine, generations, options) =>
    search({ problem, engine }, { stop: { generations }, validate: false, db: freshDatabase(), ...options });
  try {
    // One generation of this many moves takes about a second.
    const long = { islands: 2, localSearchSteps: 1_000_000, migration: { interval: 1 } };
    await run(long, 1, { queue: redis.url });
    const ratios = [];
    for (const _ of seeds(3))
      ratios.push(
        (await run(long, 6, { workers: 2 })).seconds / (await run(long, 6, { queue: redis.url })).seconds,
      );

    const rows = [["queued speed over local, tasks of a second", spread(ratios)]];
    for (const [label, engine] of [
      ["memetic", { localSearchSteps: 1 }],
      ["published", { preset: "published" }],
    ]) {
      const before = process.cpuUsage();
      await run({ ...engine, islands: 16, migration: { interval: 1 } }, 100, { queue: redis.url });
      const { user, system } = process.cpuUsage(before);
      rows.push([
        `coordinator's processor ms a task, ${label} state`,
        short((user + system) / 1000 / (16 * 101)),
      ]);
    }
    show("The queue on (8,5,8)", ["figure", "measured"], rows);
  } finally {
    for (const worker of workers) worker.kill();
    await redis.stop();
  }
} else {
  console.log("\nSkipped queue: install redis-server.");
}
