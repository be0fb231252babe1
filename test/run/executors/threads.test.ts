import { afterAll, expect, test } from "vitest";
import { BUILT_IN } from "../../../dist/codes/contract/registry.js";
import { encode } from "../../../dist/common/codec.js";
import { threadExecutor } from "../../../dist/run/executors/threads.js";
import { referTo } from "../../../dist/run/plugins.js";
import { prepareSearch } from "../../../dist/run/search/prepare.js";
import { runBatch } from "../../../dist/sim/statistics/tally.js";

// As on a queue's worker that was given no plug-in.
const executor = threadExecutor(1, []);
afterAll(() => executor.close());

const { design } = BUILT_IN.catalogEntry("alamouti");
const batches = [0, 1].map((index) => ({ seed: 1, stream: "test", snrDb: 3, index, frames: 500 }));
const batchTask = (more) => ({
  type: "batch",
  recipe: encode({ design, options: {}, ...more }),
  batches,
});

test("a thread counts what the calling thread counts, however often a task is run", async () => {
  const here = batches.map((batch) => runBatch(BUILT_IN.link(design, {}), batch));
  expect(here[0]).not.toEqual(here[1]);
  for (let round = 0; round < 2; round++) expect(await executor.run(batchTask())).toEqual(here);
});

test("a pause cuts an epoch short, and the rest of it ends where the whole would", async () => {
  const file = {
    problem: { kind: "stbc", symbols: 4, antennas: 3, slots: 4 },
    engine: { preset: "published" },
  };
  const recipe = encode((await prepareSearch(file, {})).plan);
  const epoch = (state, until) =>
    executor.run({ type: "epoch", recipe, index: 0, state, until, milliseconds: 60_000 });
  const endless = epoch(undefined, 1e9);
  executor.requestPause();
  const paused = await endless;
  const until = paused.counts.generation + 20;
  expect(await epoch(paused, until)).toEqual(await epoch(undefined, until));
});

test("a worker runs no plug-in but its own, and goes on after refusing one", async () => {
  const plugin = referTo("searches/convolutional.mjs");
  await expect(executor.run(batchTask({ plugin }))).rejects.toThrow("lacks the plug-in");
  expect(await executor.run(batchTask())).toHaveLength(2);
});
