import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { evolve, resume, search } from "../../dist/index.js";
import { startRedis, startWorker } from "../../scripts/redis.mjs";
import { problems, strategies } from "../support/evolution-strategy.mjs";
import { lacks, owned, sandbox } from "../support/tools.js";

const plugin = resolve("test/support/evolution-strategy.mjs");
const generations = 700;

/** A run in two parts, with migrations in each, beside the same run unbroken on this thread. */
async function expectSameInTwoParts(options, strategy = "mirrored") {
  const engine = { strategy, islands: 3, migration: { topology: "ring", interval: 100, emigrants: 2 } };
  const unbroken = evolve(problems.bowl(), {
    engine: { ...engine, strategy: strategies[strategy] ?? strategy },
    stop: { generations },
  });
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

test.skipIf(lacks("redis-server", "--version"))(
  "so do it and the built-in strategies through a queue",
  async () => {
    const server = await startRedis();
    onTestFinished(() => server.stop());
    const worker = owned(await startWorker(server.url, ["--plugin", plugin]));
    onTestFinished(() => void worker.kill("SIGKILL"));
    for (const strategy of ["mirrored", "cma-es", "differential-evolution"])
      await expectSameInTwoParts({ db: sandbox().db, queue: server.url }, strategy);
  },
);

test("a search says how to use the threads that its islands leave idle", async () => {
  const messages = [];
  const onProgress = ({ text }) => text && messages.push(text);
  const file = { plugin, problem: { kind: "bowl" }, engine: { preset: "hopping", islands: 1 } };
  await search(file, { db: sandbox().db, workers: 2, stop: { generations: 1 }, onProgress });
  expect(messages).toContainEqual(expect.stringMatching(/only 1 of the 2 threads.*engine.islands set to 2/));
});
