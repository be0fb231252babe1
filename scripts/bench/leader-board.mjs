// node scripts/bench/leader-board.mjs FOLDER [--up-to SECONDS] [--go-on] [--minutes N] [--only PATTERN] [--seed N]
//
// One pass of the default search for lines over the open entries of the Game of Sloanes leader board. Each entry gets
// up to 30 s of processor time, its polish included, which is 15 s on two cores. The pass goes in rounds, and keeps
// each entry's run in FOLDER, so it goes on where it stopped. To save time, this script (never the search) pauses an
// entry as soon as it is beaten, and one that is matched at the end of its round. With --go-on it pauses none.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { boardStandings, leaderBoard } from "../../dist/codes/grassmannian/leader-board.js";
import { grassmannianMetrics } from "../../dist/codes/grassmannian/metrics.js";
import { decode, encode } from "../../dist/common/codec.js";
import {
  emptyArchipelago,
  generationOf,
  hallOf,
  passBarrier,
} from "../../dist/engine/islands/archipelago.js";
import { advanceIsland } from "../../dist/engine/islands/island.js";
import { epochEnd, stopReason } from "../../dist/engine/islands/stopping.js";
import { searchOf } from "../../dist/run/designs/resolve.js";
import { prepareSearch } from "../../dist/run/search/prepare.js";

const ROUNDS = [2, 6, 15, 30];
/** The last round leaves this much for the epoch under way and for the polish. */
const RESERVE = 3;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "up-to": { type: "string", default: "30" },
    "go-on": { type: "boolean", default: false },
    minutes: { type: "string", default: "Infinity" },
    only: { type: "string", default: "" },
    seed: { type: "string", default: "1" },
  },
});
const [folder] = positionals;
if (folder === undefined) throw new Error("give a folder for the runs");
mkdirSync(folder, { recursive: true });

const deadline = performance.now() + 60_000 * Number(flags.minutes);
const processorSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const limitOf = (round) => Math.min(round, ROUNDS.at(-1) - RESERVE);
const nameOf = ({ dimension, size }) => `${dimension}x${size}`;
const pathOf = (entry) => join(folder, `${nameOf(entry)}.json`);
const verdictOf = ({ dimension, size }, coherence) => boardStandings(dimension, size, coherence)[0].verdict;
const load = (entry) => (existsSync(pathOf(entry)) ? decode(readFileSync(pathOf(entry), "utf8")) : undefined);

/** Takes an entry's run on to the end of a round, and polishes its winner as the command would. */
async function advance(entry, round, before) {
  const { dimension, size } = entry;
  const start = processorSeconds() - (before?.searchSeconds ?? 0);
  const problem = { kind: "grassmannian", dimension, size };
  const { plan, engine } = await prepareSearch({ problem, seed: Number(flags.seed) }, {});
  let archipelago = before?.archipelago ?? emptyArchipelago(engine);
  let best;
  do {
    const until = epochEnd(engine, archipelago, {});
    const islands = archipelago.islands.map((state, i) => advanceIsland(engine, i, state, until));
    archipelago = passBarrier(engine, { ...archipelago, islands }).next;
    [best] = hallOf(engine, archipelago);
  } while (
    processorSeconds() - start < limitOf(round) &&
    !stopReason(engine, archipelago, {}) &&
    (flags["go-on"] || verdictOf(entry, best.fitness[1]) !== "better")
  );
  const searchSeconds = processorSeconds() - start;
  const { design, notes } = engine.problem.simplify(best.genome);
  const seconds = processorSeconds() - start;
  const { coherence } = grassmannianMetrics(design);
  const verdict = seconds <= ROUNDS.at(-1) ? verdictOf(entry, coherence) : "worse";
  // A longer run has another winner, whose polish may end higher. The result of the shorter run then stands.
  const result =
    before?.coherence <= coherence
      ? before
      : {
          coherence,
          verdict,
          design,
          notes,
          seconds,
          search: { ...searchOf(plan), stop: { generations: generationOf(archipelago) } },
        };
  const run = { ...result, round, searchSeconds, archipelago };
  writeFileSync(pathOf(entry), encode(run));
  const excess = (run.coherence - entry.coherence).toExponential(1);
  console.log(
    `${nameOf(entry)}: ${run.coherence.toFixed(10)}, ${run.verdict} (${excess}), after ${seconds.toFixed(1)} s`,
  );
  return run;
}

const entries = leaderBoard().filter(
  (entry) => !entry.isProvedOptimal && new RegExp(flags.only).test(nameOf(entry)),
);
const runs = new Map(entries.map((entry) => [entry, load(entry)]));
const goesOn = ({ verdict, searchSeconds }, round) =>
  searchSeconds < limitOf(round) && (verdict === "worse" || flags["go-on"]);
for (const round of ROUNDS.filter((seconds) => seconds <= Number(flags["up-to"])))
  for (const [entry, run] of runs)
    if (performance.now() < deadline && (!run || goesOn(run, round)))
      runs.set(entry, await advance(entry, round, run));

const begun = [...runs].filter(([, run]) => run);
console.log(`\nOf ${entries.length} open entries, ${begun.length} were begun.`);
for (const round of ROUNDS) {
  const done = begun.filter(([, run]) => run.seconds <= round && run.verdict !== "worse");
  const beaten = done.filter(([, run]) => run.verdict === "better");
  console.log(`Within ${round} s: ${done.length} matched or beaten, ${beaten.length} beaten.`);
}
const missed = begun.filter(([, run]) => run.verdict === "worse");
console.log(
  `Not matched: ${missed.map(([entry, run]) => `${nameOf(entry)} (${run.round} s)`).join(", ") || "none"}.`,
);
console.log(
  `The searches took ${(begun.reduce((total, [, run]) => total + run.searchSeconds, 0) / 60).toFixed(1)} min.`,
);
