import { createHash } from "node:crypto";

// Seeded work whose results are pinned. Each case takes the library as an argument, since the pinned
// values come from a build of the release that they are named after.

const stbc = (symbols, antennas, slots, more = {}) => ({ kind: "stbc", symbols, antennas, slots, ...more });
const qcjm = { kind: "mds", channels: 4, bits: 8, diversity: 3 };
const trellis = { kind: "trellis", states: 2, rate: 2.5 };
const brief = { islands: 2, localSearchSteps: 40, migration: { interval: 2 } };

export const SEARCHES = {
  "stbc, sparse": {
    problem: stbc(8, 5, 8),
    engine: { islands: 3, migration: { interval: 4 } },
    generations: 30,
  },
  "stbc, the paper's engine": {
    problem: stbc(4, 3, 4, { columnWeight: 2 }),
    engine: { preset: "published", islands: 2, population: 30, migration: { interval: 200 } },
    generations: 1000,
  },
  "stbc, continuous": { problem: stbc(4, 4, 4, { columnWeight: "continuous" }) },
  "stbc, angles": { problem: stbc(2, 2, 2, { groups: "symbols", rotation: "search", minDiversity: 2 }) },
  "stbc, a front": {
    problem: stbc(2, 2, 2),
    objective: ["cost", "codingGain"],
    engine: { ...brief, population: 5 },
  },
  "stbc, simulated": {
    problem: stbc(2, 2, 2),
    objective: { name: "ber", ebn0: 6, frames: 256 },
    engine: { islands: 2 },
  },
  mds: { problem: qcjm, engine: { islands: 2 } },
  "mds, labels": { problem: { ...qcjm, labels: "search" } },
  "mds, a front": { problem: qcjm, objective: ["productDistance", "euclideanDistance"] },
  "mds, bound": { problem: qcjm, objective: { name: "unionBound", snr: 20, channel: "block:2x2" } },
  rotation: { problem: { kind: "rotation", dimension: 3, constellation: "pam4" }, engine: { islands: 2 } },
  "rotation, bound": {
    problem: { kind: "rotation", dimension: 2, entries: "complex", constellation: "qpsk" },
    objective: { name: "unionBound", ebn0: 15 },
  },
  "trellis, grid": { problem: { ...trellis, points: "grid" } },
  "trellis, bound": {
    problem: { ...trellis, points: "free", maxPaprDb: 2 },
    objective: { name: "unionBound", ebn0: 16 },
  },
  multilevel: { problem: { kind: "multilevel", q: 8, dimension: 2 } },
};

export const SIMULATIONS = {
  alamouti: ["ref:alamouti", { ebn0: [8], modulation: "qam16", channel: "nakagami:0.5" }],
  golden: ["ref:golden", { ebn0: [4, 14], receivers: 2, maxFrames: 400_000 }],
  "golden, 16-QAM": ["ref:golden", { ebn0: [14], receivers: 2, modulation: "qam16" }],
  "8-PSK": ["ref:qo-4-4-4", { ebn0: [10] }],
  decoupled: ["ref:evolved-8-5-8", { ebn0: [8], detector: "decoupled" }],
  turbo: ["ref:alamouti", { ebn0: [1], outer: "umts-turbo:k=320", errors: 20 }],
  "mds, exhaustive": ["ref:tcjm-beta", { ebn0: [14], errors: 100 }],
  "mds, selection": ["ref:qcjm-alpha", { snr: [12], detector: "dcs:1", channel: "block:2x6" }],
  "mds, Doppler": ["ref:qcjm-alpha", { snr: [12], channel: "jakes:doppler=200,delay=2e-6", maxFrames: 20 }],
  rotation: ["ref:rotation-4", { ebn0: [14], receivers: 2 }],
  trellis: ["ref:sottc-4-state-2.5", { ebn0: [10] }],
  multilevel: ["ref:partition-a", { ebn0: [6], errors: 10 }],
};

export function searchResult({ createProblem, evolve }, name) {
  const { problem, objective, engine = brief, generations = 4 } = SEARCHES[name];
  const { hallOfFame, evaluations } = evolve(createProblem({ problem, objective }), {
    engine,
    stop: { generations },
    seed: 7,
  });
  const hall = JSON.stringify(hallOfFame.map((found) => ({ ...found, genome: [...found.genome] })));
  return {
    best: hallOfFame[0].objectives,
    evaluations,
    hall: createHash("sha256").update(hall).digest("hex").slice(0, 16),
  };
}

export async function simulationResult({ simulate }, name) {
  const [design, options] = SIMULATIONS[name];
  const { curves } = await simulate(design, { ...options, seed: 7, store: false, workers: 1 });
  return curves[0].points.map(({ frames, frameErrors, bitErrors }) => ({ frames, frameErrors, bitErrors }));
}
