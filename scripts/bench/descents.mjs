// Descents on the union bound from random starts, beside SciPy's L-BFGS-B with a NumPy gradient, each on one core.
import { spawnSync } from "node:child_process";
import { predictedLink, predictorFor } from "../../dist/codes/stbc/search/error-rate/choose-predictor.js";
import { descend } from "../../dist/codes/stbc/search/error-rate/descent.js";
import { evenGrouping, randomEntries } from "../../dist/codes/stbc/search/error-rate/moves.js";
import { codeShape } from "../../dist/codes/stbc/search/error-rate/shape.js";
import { Random } from "../../dist/math/random.js";
import { inProject } from "../project.mjs";
import { median, output, short, show } from "./kit.mjs";

const PYTHON = "/usr/bin/python3";
const SECONDS = { ours: 2, peer: 12 };

/** @type {(size: number[], receivers: number, ebn0: number) => { seconds: number, bounds: number[] }} */
function ours([symbols, antennas, slots], receivers, ebn0) {
  const shape = codeShape({ symbols, antennas, slots }, "qpsk");
  const link = predictedLink(shape, { name: "errorRate", receivers, ebn0 });
  const predictor = predictorFor(shape, link, evenGrouping(shape.units, 1));
  const random = Random.fromSeed(1);
  const bounds = [];
  const start = performance.now();
  while (performance.now() - start < 1000 * SECONDS.ours) {
    const entries = randomEntries(shape, random);
    descend({ shape, predictor, constraints: [] }, entries, random, 3000);
    bounds.push(predictor.value(entries));
  }
  return { seconds: (performance.now() - start) / 1000, bounds };
}

if (spawnSync(PYTHON, ["-c", "import scipy"]).status !== 0) {
  console.log("\nSkipped the descents: install python3-scipy.");
} else {
  const cases = [
    [[4, 2, 2], 2, 14],
    [[4, 4, 4], 1, 14],
  ];
  const rows = cases.map(([size, receivers, ebn0]) => {
    const script = inProject("scripts/bench/peers/union_bound.py");
    const peer = JSON.parse(output(PYTHON, [script, ...size, receivers, ebn0, SECONDS.peer].map(String)));
    const runs = [ours(size, receivers, ebn0), peer];
    const rates = runs.map(({ seconds, bounds }) => bounds.length / seconds);
    return [
      `(${size})`,
      ...rates.map(short),
      short(rates[0] / rates[1]),
      ...runs.map(({ bounds }) => median(bounds).toExponential(3)),
    ];
  });
  show(
    "Descents a second on the union bound",
    ["code", "evocode", "SciPy", "ratio", "median bound", "SciPy's"],
    rows,
  );
}
