// A plug-in as a user of 0.2.0 wrote it. It must keep compiling and running as it is.
import {
  type Crossover,
  type Design,
  type DesignObjective,
  type DesignProblem,
  type Family,
  type Improvement,
  InputError,
  type Json,
  type Link,
  type LinkOptions,
  type Metrics,
  type Mutation,
  type ObjectiveChoice,
  type Plugin,
  type PluginProblem,
  type Random,
  type Replacement,
  type Selection,
  type Topology,
} from "evocode";

/** One bit, sent as ± these amplitudes. */
export interface Pulse extends Design {
  readonly taps: readonly number[];
}

const weightOf = (taps: Iterable<number>): number => [...taps].reduce((total, tap) => total + tap, 0);

/** Antipodal signalling with a matched filter, so its BER is Q(√(2·Eb/N0)) whatever the taps. */
function link(_design: Pulse, options: LinkOptions): Link {
  return {
    summary: { channel: options.channel ?? "awgn", modulation: "bpsk", detector: "ml", receivers: 1 },
    bitsPerFrame: 1,
    bitsPerChannelUse: 1,
    framesAtOnce: 1,
    nanosecondsPerFrame: 100,
    send(frames, noiseVariance, random: Random, counter) {
      const isWrong = (): number => Number(1 + Math.sqrt(noiseVariance / 2) * random.normal() < 0);
      counter.frames(Int32Array.from({ length: frames }, isWrong));
    },
  };
}

export const pulse: Family<Pulse, { length: number }> = {
  kind: "pulse",
  objectives: { weight: "higher" },
  readProblem(value) {
    const { length = 4 } = value as { length?: number };
    if (!(length >= 2)) throw new InputError("must be at least 2", ["length"]);
    return { length };
  },
  problem: ({ length }, choices: readonly ObjectiveChoice[]): DesignProblem<Pulse> => ({
    space: { type: "integer", length, values: 3 },
    objectives: choices.map(({ name }) => ({ name, better: "higher" })),
    score: (genome) => ({ objectives: choices.map(() => weightOf(genome)) }),
    design: (genome) => ({ kind: "pulse", name: "pulse", taps: [...genome] }),
    genomeOf: ({ taps }) => Int32Array.from(taps),
  }),
  readDesign: (value) => value as Pulse,
  metrics: ({ taps }): Metrics => ({ weight: weightOf(taps) }),
  objectiveValue: () => undefined,
  link,
  validation: () => ({ against: "flat", ebn0: [0], link: {}, measure: "ber" }),
  catalog: { flat: { source: "equal taps", build: () => ({ taps: [1, 1] }) } },
  sheets: ({ taps }) => [{ name: "g", rows: [taps] }],
  drawings: () => [],
  conventions: "Taps are amplitudes.",
};

export const ones = ({ length = 8 }: Record<string, unknown>): PluginProblem => ({
  space: { type: "integer", length: Number(length), values: 2 },
  objectives: [{ name: "ones", better: "higher" }],
  score: weightOf,
  describe: (genome): Record<string, Json> => ({ word: genome.join("") }),
});

const firstTap: DesignObjective = { better: "lower", value: (design) => (design as Pulse).taps[0] };

export const bestTwo: Selection = () => [0, 1];
export const swapFirst: Crossover = (first, second) => {
  [first[0], second[0]] = [second[0], first[0]];
};
export const flip: Mutation = (genome, random) => {
  genome[random.below(genome.length)] ^= 1;
};
export const worst: Replacement = (_parents, size) => [size - 1, size - 1];
export const setOne: Improvement = (genome, random) => {
  genome[random.below(genome.length)] = 1;
  return 1;
};
export const oneWay: Topology = (standings) => (standings.length > 1 ? [[0, 1]] : []);

const plugin: Plugin = {
  families: [pulse],
  problems: { ones },
  objectives: { firstTap },
  operators: {
    selection: { bestTwo },
    crossover: { swapFirst },
    mutation: { flip },
    replacement: { worst },
    localSearch: { setOne },
    topology: { oneWay },
  },
};
export default plugin;
