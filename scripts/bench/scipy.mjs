// The default engine beside the peer that a researcher would write: SciPy's basin hopping with the same gradient.
// Both search STBCs with continuous columns. All times are processor times, of all threads together.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGenome } from "../../dist/engine/genome.js";
import { createProblem, evolve } from "../../dist/index.js";
import { Random } from "../../dist/math/random.js";
import { inProject } from "../project.mjs";
import { CLI, cpuTimed, freshDatabase, median, output, scratch, seeds, short, show } from "./kit.mjs";

const CAP = Number(process.env.BENCH_CAP ?? 4);
const SEEDS = 9;
const COMMANDS = 3;
/** SciPy's descents end at about this distance from the bottom. */
const SLACK = 1e-4;
const PYTHON = "/usr/bin/python3";
// Matrices this small gain nothing from threads, whose waiting would count against SciPy.
process.env.OPENBLAS_NUM_THREADS = "1";

/** A program's output, and its processor seconds from start to exit. */
function whole(program, args) {
  const lines = output("bash", ["-c", '"$@" || exit; echo; times', "bash", program, ...args])
    .trim()
    .split("\n");
  const [user, system] = [...lines.at(-1).matchAll(/(\d+)m([\d.,]+)s/g)].map(
    ([, minutes, seconds]) => 60 * minutes + Number(seconds.replace(",", ".")),
  );
  return [user + system, lines.slice(0, -2).join("\n")];
}

function ourCommand(problem, target, seed) {
  const file = join(scratch, "search.json");
  writeFileSync(file, JSON.stringify({ problem, seed, stop: { target, time: 60 } }));
  const flags = ["--no-validate", "--json", "--quiet", "--workers", "1", "--db", freshDatabase()];
  const [seconds, json] = whole(process.execPath, [CLI, "search", file, ...flags]);
  return JSON.parse(json).outcome === "target" ? seconds : Infinity;
}

const cell = (times) =>
  `${Number.isFinite(median(times)) ? short(median(times)) : `> ${CAP}`} (${times.filter(Number.isFinite).length}/${times.length})`;

function compare([symbols, antennas, slots, cost]) {
  const problem = { kind: "stbc", symbols, antennas, slots, columnWeight: "continuous" };
  const target = cost + SLACK;
  const own = createProblem({ problem });
  const genome = createGenome(own, Random.fromSeed(1));
  const file = join(scratch, "continuous.txt");
  writeFileSync(file, [2 * symbols, antennas, slots, target, ...genome].join(" "));
  const ask = (mode, seed) =>
    whole(PYTHON, [inProject("scripts/bench/peers/with_scipy.py"), file, mode, String(seed), String(CAP)]);
  if (Math.abs(ask("cost", 1)[1] / own.score(genome) - 1) > 1e-9)
    throw new Error("SciPy computes another cost");

  const search = (seed) => {
    const [seconds, { stoppedBy }] = cpuTimed(() =>
      evolve(own, { seed, stop: { target, generations: 100 } }),
    );
    return stoppedBy === "target" ? seconds : Infinity;
  };
  search(0);
  const runs = seeds(SEEDS).map((seed) => ask("time", seed));
  const pairs = [
    [seeds(SEEDS).map(search), runs.map(([, text]) => (text < 0 ? Infinity : Number(text)))],
    [
      seeds(COMMANDS).map((seed) => ourCommand(problem, target, seed)),
      runs.map(([seconds, text]) => (text < 0 ? Infinity : seconds)),
    ],
  ];
  return [
    `(${symbols},${antennas},${slots}), cost ${cost}`,
    ...pairs.flatMap(([ours, theirs]) => [
      cell(ours),
      cell(theirs),
      `${Number.isFinite(median(theirs)) ? "" : "> "}${short(Math.min(median(theirs), CAP) / median(ours))}`,
    ]),
  ];
}

if (spawnSync(PYTHON, ["-c", "import scipy"]).status === 0) {
  show(
    "Median processor seconds to the target (seeds that reached it)",
    [
      "problem",
      "evocode, warm",
      "SciPy, warm",
      "ratio",
      "evocode, whole command",
      "SciPy, whole script",
      "ratio",
    ],
    [
      [4, 3, 4, 12],
      [4, 4, 4, 32],
      [4, 5, 4, 60],
      [8, 5, 8, 120],
    ].map(compare),
  );
} else {
  console.log("\nSkipped SciPy: install python3-scipy.");
}

show(
  "Median processor seconds of the whole command, for the targets of the section peers",
  ["problem", "seconds"],
  [
    ["(4,3,4), cost 12", { kind: "stbc", symbols: 4, antennas: 3, slots: 4, columnWeight: 2 }, 12],
    ["(4,4,4), cost 32", { kind: "stbc", symbols: 4, antennas: 4, slots: 4 }, 32],
    ["(8,5,8), cost 128", { kind: "stbc", symbols: 8, antennas: 5, slots: 8 }, 128],
    ["TCJM, ζ = √10", { kind: "mds", channels: 3, bits: 12, diversity: 2 }, 3.162],
  ].map(([label, problem, target]) => [
    label,
    cell(seeds(COMMANDS).map((seed) => ourCommand(problem, target, seed))),
  ]),
);
