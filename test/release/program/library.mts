// A program as a user of 0.2.0 wrote it, with every export and every option. It must keep compiling and running as it is.
import assert from "node:assert/strict";
import {
  type Curve,
  type CurvePoint,
  checkFamily,
  checkProblem,
  createProblem,
  type DesignFile,
  type EngineOptions,
  type Evolution,
  type EvolveOptions,
  evolve,
  type Genome,
  type GenomeSpace,
  InputError,
  type Inspection,
  type InspectOptions,
  inspect,
  type MemberChoice,
  type Objective,
  type Problem,
  type Progress,
  type ResumeOptions,
  RunFailed,
  type RunResult,
  resume,
  type Score,
  type SearchOptions,
  type SimulateOptions,
  type Simulation,
  search,
  simulate,
  type Validation,
} from "evocode";
import { bestTwo, flip, ones, oneWay, pulse, setOne, swapFirst, worst } from "./plugin.mjs";

const space: GenomeSpace = { type: "integer", length: 10, values: 2, blockLength: 2 };
const objective: Objective = { name: "ones", better: "higher" };
const score = (genome: Genome): Score => ({
  objectives: [genome.filter(Boolean).length],
  violation: 0,
  guide: 0,
});
const problem: Problem = { space, objectives: [objective], score };
const leaders: MemberChoice = (_size, count) => [...Array(count).keys()];
const engine: EngineOptions = {
  preset: "memetic",
  islands: 2,
  population: 4,
  selection: bestTwo,
  crossover: swapFirst,
  mutation: flip,
  replacement: worst,
  localSearch: setOne,
  localSearchSteps: 1,
  migration: { topology: oneWay, interval: 2, emigrants: 1, selection: leaders, replacement: leaders },
};
const settings: EvolveOptions = { engine, stop: { target: 10, generations: 500 }, seed: 3 };
const evolution: Evolution = evolve(problem, settings);
assert.deepEqual([evolution.stoppedBy, evolution.hallOfFame[0].objectives], ["target", [10]]);

assert.deepEqual(
  checkProblem(() => ones({})),
  [],
);
assert.deepEqual(checkFamily(pulse, { length: 3 }), []);
const stbc = createProblem({
  problem: { kind: "stbc", symbols: 2, antennas: 2, slots: 2 },
  objective: "cost",
  seed: 2,
});
const [orthogonal] = evolve(stbc, { stop: { target: 0 } }).hallOfFame;
assert.equal(inspect({ format: "evocode-design/1", ...stbc.design(orthogonal.genome) })[0].metrics.cost, 0);

const seen = new Set<Progress["type"]>();
const work = {
  db: "library.db",
  workers: 1,
  queue: undefined,
  signal: new AbortController().signal,
  onProgress: (progress: Progress) => void seen.add(progress.type),
};
const plugin = "./plugin.mjs";
const first: SearchOptions = {
  ...work,
  name: "pulse",
  seed: 2,
  set: { "problem.length": 3 },
  stop: { generations: 1, time: "60s" },
  validate: false,
};
const begun: RunResult = await search(
  { plugin, problem: { kind: "pulse" }, validation: { errors: 50 } },
  first,
);
const more: ResumeOptions = { ...work, stop: { target: 6, stagnation: 1000, time: 60 }, validate: true };
const found = await resume(begun.run, more);
const design = found.best?.design as DesignFile;
const validation = found.validation as Validation;
assert.deepEqual(
  [design.taps, validation.against, validation.objectivesAgree],
  [[2, 2, 2], "ref:flat", true],
);
assert.ok(seen.has("search"));

const quickly = { ...work, validate: false };
const lowest = await search(
  { plugin, problem: { kind: "pulse" }, objective: "firstTap", stop: { target: 0 } },
  quickly,
);
assert.equal(lowest.hallOfFame[0].objectives[0].value, 0);
const named = {
  selection: "bestTwo",
  crossover: "swapFirst",
  mutation: "flip",
  replacement: "worst",
  localSearch: "setOne",
  migration: { topology: "oneWay" },
};
const word = await search({ plugin, problem: { kind: "ones" }, engine: named, stop: { target: 8 } }, quickly);
assert.equal(word.best?.design.word, "11111111");

// Q(√2), the BER of antipodal signalling at 0 dB.
const sent: Simulation = await simulate([found.run, design], {
  ...work,
  plugin,
  snr: 0,
  errors: 2000,
  store: false,
});
for (const { points } of sent.curves) assert.ok(Math.abs(points[0].ber / 0.07865 - 1) < 0.1);

const hints = { kind: "rotation", constellation: "qpsk" };
const everything: SimulateOptions = {
  ...work,
  hints,
  ebn0: "0:2:2",
  errors: 5,
  maxFrames: 20,
  seed: 4,
  store: true,
  channel: "awgn",
  modulation: "qpsk",
  rotation: 10,
  detector: "ml",
  receivers: 2,
  outer: "umts-turbo:k=40",
  frameLength: 12,
};
const [curve]: readonly Curve[] = (await simulate("[1 1; 1 -1]", everything)).curves;
const point: CurvePoint = curve.points[0];
assert.deepEqual([curve.link.channel, curve.link.receivers, point.ebn0Db], ["awgn", 2, 0]);

const criteria: InspectOptions = { db: work.db, hints, channel: "rayleigh", ebn0: 10, snr: undefined };
const [matrix]: Inspection[] = inspect(["[1 0; 0 1]"], criteria);
assert.deepEqual([matrix.kind, matrix.metrics.channelDiversity], ["rotation", 1]);
const allHints = {
  kind: "stbc",
  symbols: 2,
  slots: 2,
  compact: true,
  stack: "first",
  channels: 2,
  diversity: 2,
  q: 2,
};
assert.equal(
  inspect("[1 2; 2 -1; 1 -2; 2 1]", { db: work.db, hints: { ...allHints, variable: undefined } })[0].kind,
  "stbc",
);
assert.equal(inspect(found.run, { db: work.db })[0].metrics.weight, 6);

await assert.rejects(search({ plugin, problem: { kind: "pulse", length: 1 } }, work), InputError);
assert.equal(new RunFailed("lost", new Error("why")).run, "lost");
console.log("done");
