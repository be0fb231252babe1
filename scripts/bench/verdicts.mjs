// How often the interval of a gain covers its closed form, and how often equal designs are called different.
import { binomial } from "../../dist/math/combinations.js";
import { compareWith } from "../../dist/run/comparison/contest.js";
import { Opponents } from "../../dist/run/comparison/field.js";
import { loadDesigns } from "../../dist/run/designs/load.js";
import { runTask } from "../../dist/run/executors/tasks.js";
import { seeds, show } from "./kit.mjs";

const SEEDS = 200;

/** Gray QPSK over equal Rayleigh branches, each with the mean Eb/N0 `gain`, as a finite sum. */
function combinedBer(gain, branches) {
  const p = (1 - Math.sqrt(gain / (1 + gain))) / 2;
  return seeds(branches).reduce(
    (ber, k) => ber + binomial(branches + k - 2, k - 1) * p ** branches * (1 - p) ** (k - 1),
    0,
  );
}

/** The Eb/N0 at which an orthogonal code with QPSK has this BER in Rayleigh fading. */
function levelOf(antennas, receivers, rate) {
  let [low, high] = [-20, 60];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    const ber = combinedBer(10 ** (middle / 10) / antennas, antennas * receivers);
    [low, high] = ber > rate ? [middle, high] : [low, middle];
  }
  return low;
}

// Each design with its diversity. The paper's (4,4,4) code has Alamouti's error rate, by other matrices.
const PAIRS = [
  [["ref:orthogonal-3-4-4", 4], ["ref:alamouti", 2], 1, 1e-3, 0.2],
  [["ref:orthogonal-3-4-4", 4], ["ref:alamouti", 2], 4, 1e-2, 0.1],
  [["ref:alamouti", 2], ["ref:uncoded", 1], 2, 1e-6, 0.3],
  [["ref:alamouti", 2], ["ref:alamouti", 2], 1, 1e-2, 0.1],
  [["ref:evolved-4-4-4", 2], ["ref:alamouti", 2], 1, 1e-3, 0.3],
];

// These comparisons are too small to share out, so they run on this thread.
const context = {
  executor: { concurrency: 0.5, grainNanoseconds: 0, run: (task) => runTask(task) },
  report() {},
};
const rows = [];
for (const [own, other, receivers, at, precision] of PAIRS) {
  const [design, rival] = await loadDesigns([own[0], other[0]], {});
  const opponents = new Opponents(design, { receivers }, { receivers });
  const plan = {
    named: [opponents.named(rival)],
    measure: "ber",
    at,
    precision,
    maxWork: 60,
    stream: "comparison",
  };
  const truth = levelOf(other[1], receivers, at) - levelOf(own[1], receivers, at);
  let [covered, different] = [0, 0];
  for (const seed of seeds(SEEDS)) {
    const [{ gainDb, verdict }] = (await compareWith(context, opponents, { ...plan, seed })).compared
      .comparisons;
    covered += Number(gainDb.interval[0] <= truth && truth <= gainDb.interval[1]);
    different += Number(verdict !== "not distinguishable");
  }
  const shares = [covered, different].map((count) => `${(100 * count) / SEEDS}%`);
  rows.push([own[0], other[0], receivers, at.toExponential(), precision, truth.toFixed(3), ...shares]);
}
show(
  `Gains over ${SEEDS} seeds`,
  ["design", "against", "receivers", "BER", "± dB", "closed form", "covered", "called different"],
  rows,
);
