// node scripts/bench/constellation-figures.mjs RESULTS.jsonl [pattern of rows] [seeds]
// How soon the default search, from random starts, matches the public tables of constellations. A trial runs on one
// thread and ends at its target, or after twice the seconds that two cores would have. Each is added to the file of
// results, and one that is there already is not run again.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { ATSC, LABELLED, PACKINGS, TABLED_CODE_RATE } from "../../dist/codes/constellation/tables.js";
import { createProblem, evolve } from "../../dist/index.js";
import { cpuSeconds, seeds, show, spread } from "./kit.mjs";

const MATCH_DB = 0.02;
const LARGEST = 256;
const ATSC_RATES = [4, 8, 12];

const entriesOf = (table) =>
  Object.entries(table).flatMap(([key, row]) =>
    Object.entries(row).map(([inner, figure]) => [Number(key), Number(inner), figure]),
  );

const packing = (name, dimension, size, target, seconds, count) => ({
  ...{ name, dimension, size, target, seconds, count },
  objective: "energy",
});

const gmi = (name, dimension, size, snr, codeRate) => ({
  ...{ name, dimension, size, seconds: 120, count: size <= 32 ? 10 : 3 },
  objective: { name: "gmi", snr },
  target: codeRate * Math.log2(size),
});

const ROWS = [
  ...entriesOf(PACKINGS).map(([dimension, size, energy]) => {
    // The table has five or six decimals.
    const target = energy + Math.max(5e-6, 1e-6 * energy);
    return packing(`packing-${dimension}-${size}`, dimension, size, target, size <= 32 ? 2 : 60, 10);
  }),
  packing("packing-4-128-at-2.360", 4, 128, 2.36, 60, 3),
  ...entriesOf(LABELLED).map(([dimension, size, snr]) =>
    gmi(`gmi-${dimension}-${size}`, dimension, size, snr + MATCH_DB, TABLED_CODE_RATE),
  ),
  gmi("gmi-2-8-at-7.48", 2, 8, 7.48, TABLED_CODE_RATE),
  gmi("gmi-4-32-at-5.82", 4, 32, 5.82, TABLED_CODE_RATE),
  ...[64, 256].flatMap((size) =>
    ATSC_RATES.map((rate) => gmi(`atsc-${size}-${rate}/15`, 2, size, ATSC[size][rate] + MATCH_DB, rate / 15)),
  ),
];

function trial({ name, dimension, size, objective, target, seconds }, seed) {
  const start = cpuSeconds();
  const problem = createProblem({ problem: { kind: "constellation", dimension, size }, objective });
  const sign = problem.objectives[0].better === "lower" ? 1 : -1;
  const result = { name, seed, best: sign * Infinity, isMet: false, cpuSeconds: 0 };
  const over = new Error("the trial is over");
  function score(genome) {
    const scored = problem.score(genome);
    result.best = sign * Math.min(sign * result.best, sign * scored.objectives[0]);
    result.isMet = sign * result.best <= sign * target;
    result.cpuSeconds = cpuSeconds() - start;
    if (result.isMet || result.cpuSeconds > 2 * seconds) throw over;
    return scored;
  }
  try {
    evolve({ ...problem, score }, { seed, stop: { generations: 1e9 } });
  } catch (error) {
    if (error !== over) throw error;
  }
  return result;
}

const [file, pattern, count] = process.argv.slice(2);
if (!file) throw new Error("name a file for the results");
const results = existsSync(file)
  ? readFileSync(file, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
  : [];
const rows = ROWS.filter(({ name, size }) => (pattern ? new RegExp(pattern).test(name) : size <= LARGEST));
for (const row of rows) {
  for (const seed of seeds(Number(count ?? row.count))) {
    if (results.some((done) => done.name === row.name && done.seed === seed)) continue;
    results.push(trial(row, seed));
    appendFileSync(file, `${JSON.stringify(results.at(-1))}\n`);
  }
}
show(
  "Constellations against the public tables",
  ["row", "target", "seeds that met it", "their CPU seconds", "allowed", "the others' best"],
  rows.map(({ name, target, seconds }) => {
    const own = results.filter((done) => done.name === name);
    const times = own.filter(({ isMet }) => isMet).map((done) => done.cpuSeconds);
    const missed = own.filter(({ isMet }) => !isMet).map(({ best }) => best.toFixed(5));
    const met = `${times.length} of ${own.length}`;
    return [
      name,
      target.toFixed(5),
      met,
      times.length > 0 ? spread(times) : "-",
      2 * seconds,
      missed.join(" "),
    ];
  }),
);
