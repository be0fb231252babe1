import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { runWorker, search } from "../../../dist/index.js";
import { startRedis } from "../../../scripts/redis.mjs";
import { lacks, sandbox } from "../../support/tools.js";

test("a worker needs a queue", async () => {
  await expect(runWorker({})).rejects.toThrow("`queue`");
});

test.skipIf(lacks("redis-server", "--version"))(
  "a worker that leaves in the middle of a task ends its threads, and another finishes the task",
  async () => {
    const server = await startRedis();
    onTestFinished(server.stop);
    const box = sandbox();
    const plugin = box.write(
      "slow.mjs",
      `import { existsSync, writeFileSync } from "node:fs";
      import { isMainThread } from "node:worker_threads";
      const mark = ${JSON.stringify(box.path("stuck"))};
      export const problems = { ones: () => ({
        space: { type: "integer", length: 4, values: 2 },
        objectives: [{ name: "ones", better: "higher" }],
        score(genome) {
          if (!isMainThread && !existsSync(mark)) for (writeFileSync(mark, ""); ; );
          return genome.reduce((a, b) => a + b);
        },
      }) };`,
    );
    const work = { queue: server.url, workers: 1 };
    const file = { plugin, problem: { kind: "ones" }, engine: { islands: 1 }, stop: { target: 4 } };
    const searching = search(file, { ...work, db: box.db });
    // The program ends by itself only if the worker has left nothing running.
    box.write(
      "first.mjs",
      `import { existsSync } from "node:fs";
      import { runWorker } from "${new URL("../../../dist/index.js", import.meta.url)}";
      const controller = new AbortController();
      setInterval(() => existsSync("stuck") && controller.abort(), 20).unref();
      console.log(await runWorker({ ...${JSON.stringify({ ...work, plugin })}, signal: controller.signal }));`,
    );
    expect(
      (await promisify(execFile)(process.execPath, ["first.mjs"], { cwd: box.folder, timeout: 100_000 }))
        .stdout,
    ).toContain("tasks: 0");

    const controller = new AbortController();
    const second = runWorker({ ...work, plugin, signal: controller.signal });
    expect((await searching).best.metrics.ones).toBe(4);
    controller.abort();
    expect((await second).tasks).toBeGreaterThan(0);
  },
);
