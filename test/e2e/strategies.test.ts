import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { evolve, resume, search } from "../../dist/index.js";
import { startRedis, startWorker } from "../../scripts/redis.mjs";
import { problems, strategies } from "../support/evolution-strategy.mjs";
import { lacks, owned, sandbox } from "../support/tools.js";

const plugin = resolve("test/support/evolution-strategy.mjs");
const engine = { strategy: "mirrored", islands: 3, migration: { interval: 100, emigrants: 2 } };
const generations = 700;
const unbroken = evolve(problems.bowl(), {
  engine: { ...engine, strategy: strategies.mirrored },
  stop: { generations },
});

async function expectSameInTwoParts(options) {
  const file = { plugin, problem: { kind: "bowl" }, engine };
  const { run } = await search(file, { ...options, stop: { generations: 137 } });
  const { best, evaluations } = await resume(run, { ...options, stop: { generations } });
  expect([best.design.genome, evaluations]).toEqual([
    [...unbroken.hallOfFame[0].genome],
    unbroken.evaluations,
  ]);
}

test("a plug-in's strategy gives on threads, and across a resume, what it gives unbroken", () =>
  expectSameInTwoParts({ db: sandbox().db, workers: 2 }));

test("a misspelt strategy is told the plug-in's names too", async () => {
  const file = { plugin, problem: { kind: "bowl" }, engine: { strategy: "mirored" } };
  await expect(search(file, { db: sandbox().db })).rejects.toThrow(
    /engine.strategy.*did you mean "mirrored"/,
  );
});

test.skipIf(lacks("redis-server", "--version"))("and through a queue", async () => {
  const server = await startRedis();
  onTestFinished(() => server.stop());
  const worker = owned(await startWorker(server.url, ["--plugin", plugin]));
  onTestFinished(() => void worker.kill("SIGKILL"));
  await expectSameInTwoParts({ db: sandbox().db, queue: server.url });
});
