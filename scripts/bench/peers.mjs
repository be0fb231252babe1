// The engine beside DEAP, pagmo and genetic-search, on the same problems. No side's start-up is counted.
// It sets our local searches, each written for its problem, against generic algorithms. scipy.mjs has a closer peer.
//
// A peer reads a problem as whole numbers: "kind matrices antennas slots weight values genes target", a table, and a
// genome. For an STBC (kind 0) the table holds the columns, with entries ±1. For TCJM (kind 1) it holds the least
// squared distance of each label difference, and the cost sums what the differences of weight 2 lack of ζ² = 10.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { distanceTable } from "../../dist/codes/mds/design.js";
import { SparseColumnIndex } from "../../dist/codes/stbc/search/sparse-columns.js";
import { createGenome } from "../../dist/engine/genome.js";
import { createProblem, evolve } from "../../dist/index.js";
import { Random } from "../../dist/math/random.js";
import { namedConstellation } from "../../dist/sim/constellation.js";
import { inProject } from "../project.mjs";
import {
  compilePeer,
  median,
  output,
  scratch,
  seeds,
  short,
  show,
  spread,
  timed,
  timeToTarget,
} from "./kit.mjs";

const CAP = Number(process.env.BENCH_CAP ?? 4);

function stbcCase(symbols, antennas, slots, columnWeight, target) {
  const problem = { kind: "stbc", symbols, antennas, slots, columnWeight };
  const columnIndex = new SparseColumnIndex(slots, columnWeight);
  const table = new Float64Array(columnIndex.size * slots);
  for (let i = 0; i < columnIndex.size; i++) columnIndex.write(i, table, i * slots, 1);
  const own = createProblem({ problem });
  const genome = createGenome(own, Random.fromSeed(1));
  const head = [0, 2 * symbols, antennas, slots, columnWeight, columnIndex.size, genome.length, target];
  return {
    label: `(${symbols},${antennas},${slots}), cost ${target}`,
    problem,
    target,
    head,
    table,
    checks: [[genome, (cost) => cost === own.score(genome)]],
  };
}

function tcjmCase() {
  const problem = { kind: "mds", channels: 3, bits: 12, diversity: 2 };
  const distances = distanceTable(namedConstellation("qam64"));
  const table = seeds(64).map((i) => Math.min(...distances.subarray(64 * (i - 1), 64 * i)));
  const own = createProblem({ problem });
  const found = [3.162, 1].map((target) => evolve(own, { stop: { target } }).hallOfFame[0]);
  // The cost is 0 exactly where our ζ is √10.
  const checks = found.map(({ genome, objectives }) => [
    genome,
    (cost) => (cost === 0) === objectives[0] > 3.162,
  ]);
  return { label: "TCJM, ζ = √10", problem, target: 3.162, head: [1, 0, 0, 0, 1, 64, 12, 0], table, checks };
}

const hasDeap = spawnSync("/usr/bin/python3", ["-c", "import deap, numpy"]).status === 0;
if (!hasDeap) console.log("\nSkipped DEAP: install python3-deap and python3-numpy.");
const pagmo = compilePeer("pagmo", "pagmo/pagmo.hpp", "libpagmo-dev", [
  "-lpagmo",
  "-lboost_serialization",
  "-ltbb",
  "-pthread",
]);
const peers = {
  ...(hasDeap && { DEAP: ["/usr/bin/python3", inProject("scripts/bench/peers/with_deap.py")] }),
  ...(pagmo && { "pagmo islands": [pagmo] }),
  "genetic-search": [process.execPath, inProject("scripts/bench/peers/with-genetic-search.mjs")],
};

function ask(peer, { head, table, checks }, mode, seed = 1, genome = checks[0][0]) {
  const file = join(scratch, "problem.txt");
  writeFileSync(file, [...head, ...table, ...genome].join(" "));
  const [program, ...args] = peers[peer];
  const value = Number(output(program, [...args, file, mode, String(seed), String(CAP)]));
  return value < 0 ? Infinity : value;
}

const cases = [stbcCase(4, 3, 4, 2, 12), stbcCase(4, 4, 4, 1, 32), stbcCase(8, 5, 8, 1, 128), tcjmCase()];
for (const peer of Object.keys(peers)) {
  for (const entry of cases) {
    if (!entry.checks.every(([genome, holds]) => holds(ask(peer, entry, "cost", 1, genome))))
      throw new Error(`${peer} computes another cost on ${entry.label}`);
  }
}
console.log("\nEvery peer computes the same costs as evocode.");

const large = createProblem({ problem: cases[2].problem });
const published = (seed) =>
  300_000 /
  timed(() => evolve(large, { seed, engine: { preset: "published" }, stop: { generations: 300_000 } }))[0];
/** Whole scores of unrelated genomes, with no help from a parent's. */
function fullScores(seed) {
  const random = Random.fromSeed(seed);
  const genomes = seeds(1000).map(() => createGenome(large, random));
  return 200_000 / timed(() => seeds(200).map(() => genomes.map((genome) => large.score(genome))))[0];
}
published(0);
const rates = [
  ["published generations a second", "DEAP", published, "100"],
  [
    "evaluations a second, as the published algorithm counts them",
    "pagmo islands",
    (seed) => 6 * published(seed),
    "1",
  ],
  ["evaluations a second, each from nothing", "pagmo islands", fullScores, "-"],
].filter(([, peer]) => peer in peers);
show(
  "Speed on (8,5,8), on one thread",
  ["work", "evocode", "peer", "its rate", "ratio", "to reach"],
  rates.map(([label, peer, own, goal]) => {
    const rounds = seeds(3).map((seed) => [own(seed), ask(peer, cases[2], "rate", seed)]);
    const [ours, theirs] = [0, 1].map((i) => short(median(rounds.map((round) => round[i]))));
    return [label, ours, peer.replace("islands", "sga"), theirs, spread(rounds.map(([a, b]) => a / b)), goal];
  }),
);

const cell = (times) =>
  `${Number.isFinite(median(times)) ? short(median(times)) : `> ${CAP}`} (${times.filter(Number.isFinite).length}/10)`;
const rows = cases.map((entry) => {
  timeToTarget(entry.problem, entry.target, 0, CAP);
  const ours = seeds(10).map((seed) => timeToTarget(entry.problem, entry.target, seed, CAP));
  const theirs = Object.keys(peers).map((peer) => seeds(10).map((seed) => ask(peer, entry, "time", seed)));
  const best = Math.min(...theirs.map(median));
  const ratio = `${Number.isFinite(best) ? "" : "> "}${spread(ours.map((time) => Math.min(best, CAP) / time))}`;
  return [entry.label, cell(ours), ...theirs.map(cell), ratio];
});
show(
  "Median seconds to the target (seeds that reached it). pagmo has two threads, and the others one",
  ["problem", "evocode", ...Object.keys(peers), "best peer over evocode"],
  rows,
);
