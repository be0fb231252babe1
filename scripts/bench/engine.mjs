// The engine's speed on (8,5,8): on one thread, on two, with the store, and its memory.
import { createGenome } from "../../dist/engine/genome.js";
import { createProblem, evolve, search } from "../../dist/index.js";
import { Random } from "../../dist/math/random.js";
import { OwnedRun } from "../../dist/store/owned-run.js";
import { command, freshDatabase, peakMegabytes, seeds, short, show, spread, timed } from "./kit.mjs";

const settings = { kind: "stbc", symbols: 8, antennas: 5, slots: 8 };
const problem = createProblem({ problem: settings });

const moves = seeds(5).map((seed) => {
  const random = Random.fromSeed(seed);
  const [seconds, taken] = timed(() =>
    problem.localSearch.improve(createGenome(problem, random), random, 2_000_000),
  );
  return taken / seconds;
});
const generations = seeds(5).map(
  (seed) =>
    400_000 /
    timed(() =>
      evolve(problem, { seed, engine: { preset: "published" }, stop: { generations: 400_000 } }),
    )[0],
);

// The difference of a long and a short run leaves out the start of the process and of its compiler.
const work = (workers) => {
  const [long, brief] = [3456, 256].map(
    (count) =>
      command("search", "stbc-8-5-8", "--no-validate", "--workers", workers, "--generations", count)[1]
        .seconds,
  );
  return long - brief;
};
const scaling = seeds(3).map(() => work(1) / work(2));

// The workers wait while the coordinator commits, so the commits' share of the time is what storing costs.
const { commit } = OwnedRun.prototype;
let committing = 0;
OwnedRun.prototype.commit = function (...args) {
  committing += timed(() => commit.apply(this, args))[0];
};
const { seconds } = await search(
  { problem: settings },
  { stop: { time: 5 }, validate: false, db: freshDatabase() },
);
OwnedRun.prototype.commit = commit;

const [brief, long] = [2, 20].map((time) =>
  peakMegabytes("search", "stbc-8-5-8", "--no-validate", "--time", time),
);

show(
  "The engine on (8,5,8)",
  ["figure", "measured", "to reach"],
  [
    ["tabu moves a second, one thread", spread(moves), "100,000"],
    ["published generations a second, one thread", spread(generations), "150,000"],
    ["two workers over one", spread(scaling), "1.9"],
    ["share of the time spent storing, %", short((100 * committing) / seconds), "under 5"],
    ["peak MB after 2 s, and after 20 s", `${short(brief)}, ${short(long)}`, "under 300, and flat"],
  ],
);
