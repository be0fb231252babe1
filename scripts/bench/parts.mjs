// What each part of the engine earns: seconds to a target on one thread, over five seeds.
import { median, seeds, short, show, timeToTarget } from "./kit.mjs";

const CAP = Number(process.env.BENCH_CAP ?? 6);

const variants = {
  published: { preset: "published" },
  // Two members that are drawn anew after three tries without a gain, with no crossover and no migration.
  "local search, restarts": {
    islands: 1,
    population: 2,
    crossover: "none",
    restartAfter: 3,
    migration: { interval: 1 },
  },
  "memetic, isolated": { migration: { topology: "isolated" } },
  "memetic default": {},
};
const cases = [
  ["stbc (8,5,8), 128", { kind: "stbc", symbols: 8, antennas: 5, slots: 8 }, 128],
  ["stbc (4,8,8), 0", { kind: "stbc", symbols: 4, antennas: 8, slots: 8 }, 0],
  ["mds QCJM, √10", { kind: "mds", channels: 4, bits: 8, diversity: 3 }, 3.162],
  [
    "mds TCJM ξ ≥ 2, √8",
    { kind: "mds", channels: 3, bits: 12, diversity: 2, minEuclideanDistance: 2 },
    2.828,
  ],
  ["rotation n = 3, 0.1428", { kind: "rotation", dimension: 3 }, 0.1428],
  ["rotation n = 4, 0.0371", { kind: "rotation", dimension: 4 }, 0.0371],
  ["trellis grid 4 states, 2.285", { kind: "trellis", states: 4, rate: 2.5 }, 2.285],
  ["trellis free 4 states, 2.5", { kind: "trellis", states: 4, rate: 2.5, points: "free" }, 2.5],
  ["multilevel (8,3), 4", { kind: "multilevel", q: 8, dimension: 3 }, 4],
  ["multilevel (16,3), 12", { kind: "multilevel", q: 16, dimension: 3 }, 12],
];

/** It stops trying once most seeds have failed, since the median is then past the cap. */
function cell(problem, target, engine) {
  const times = [];
  for (const seed of seeds(5))
    if (times.filter((time) => time === Infinity).length < 3)
      times.push(timeToTarget(problem, target, seed, CAP, engine));
  const reached = times.filter(Number.isFinite).length;
  return `${reached >= 3 ? short(median(times)) : `> ${CAP}`} (${reached}/${times.length})`;
}

const rows = cases.map(([label, problem, target]) => [
  label,
  ...Object.values(variants).map((engine) => cell(problem, target, engine)),
]);
show(
  "Median seconds to the target (seeds that reached it)",
  ["problem, target", ...Object.keys(variants)],
  rows,
);
