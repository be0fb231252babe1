import type { z } from "zod";
import { InputError, withErrorPath } from "../../common/errors.js";
import { check, listOf, omitUndefined, readBy, section, text, wholeNumber } from "../../common/schema.js";
import { chooseName } from "../../common/spelling.js";
import { createGenome } from "../../engine/genome.js";
import { hillClimb, keepImprovements } from "../../engine/local-search/hill-climb.js";
import type { DetailedScore, Genome, Objective } from "../../engine/problem.js";
import { Random } from "../../math/random.js";
import { decibels } from "../../math/statistics.js";
import { levelSchema, linkOptionShape, pickLinkOptions } from "../../sim/options.js";
import { runBatch } from "../../sim/statistics/tally.js";
import type { DesignProblem, Family, ObjectiveChoice } from "../contract/family.js";
import { type DesignObjective, extendProblem } from "../contract/plugin.js";
import type { FamilyRegistry } from "../contract/registry.js";

export const SIMULATED = ["ber", "fer"] as const;
const MOST_OBJECTIVES = 4;
/** The simulation of one design, unless the objective gives `frames`. */
const SIMULATION_NANOSECONDS = 4e6;
const CLIMB_STEPS = 6;

export const objectiveSchema: z.ZodType<ObjectiveChoice> = section({
  name: text,
  ebn0: levelSchema.optional(),
  snr: levelSchema.optional(),
  frames: wholeNumber(1, 1e9).optional(),
  ...linkOptionShape,
});

/** Reads `objective`: a name, a mapping with a name, or a list of either. */
export function readObjectives(value: unknown, family: Family, registry: FamilyRegistry): ObjectiveChoice[] {
  const own = Object.keys(family.objectives);
  if (value === undefined) return own.slice(0, 1).map((name) => ({ name }));
  const names = [...own, ...(family.link ? SIMULATED : []), ...Object.keys(registry.plugin.objectives ?? {})];
  const one = readBy((entry): ObjectiveChoice => {
    const choice = check(objectiveSchema, typeof entry === "string" ? { name: entry } : entry);
    return {
      ...choice,
      name: chooseName("objective", choice.name, names, typeof entry === "string" ? [] : ["name"]),
    };
  });
  return Array.isArray(value)
    ? check(listOf(one, 1, MOST_OBJECTIVES, "objectives"), value)
    : [check(one, value)];
}

/** The SNR in dB at which an objective is to be taken. */
export function snrOf(choice: ObjectiveChoice, bitsPerChannelUse: number): number {
  if ((choice.ebn0 === undefined) === (choice.snr === undefined)) {
    throw new InputError(
      `the objective ${choice.name} needs either ebn0 or snr, in dB, as in { name: ${choice.name}, ebn0: 15 }`,
    );
  }
  return choice.snr ?? (choice.ebn0 ?? 0) + decibels(bitsPerChannelUse);
}

/** A setting that an objective does not read is refused, so that nobody believes it had an effect. */
export function requireOnly(choice: ObjectiveChoice, keys: readonly (keyof ObjectiveChoice)[]): void {
  const unused = Object.keys(omitUndefined(choice)).find(
    (key) => key !== "name" && !(keys as readonly string[]).includes(key),
  );
  if (unused) throw new InputError(`the objective ${choice.name} does not use ${unused}`);
}

/** Every design meets the same bits, fades and noise, so that small differences between designs show. */
function simulatedObjective(registry: FamilyRegistry, seed: number): DesignObjective {
  return {
    better: "lower",
    value(design, choice) {
      const link = registry.link(design, pickLinkOptions(choice));
      const frames = choice.frames ?? 1;
      const [counts] = runBatch(link, {
        seed,
        stream: "objective",
        snrDb: snrOf(choice, link.bitsPerChannelUse),
        index: 0,
        frames,
      }).parts;
      return choice.name === "ber"
        ? counts.bitErrors / (frames * link.bitsPerFrame)
        : counts.frameErrors / frames;
    },
  };
}

const isSimulated = (choice: ObjectiveChoice, family: Family): boolean =>
  !(choice.name in family.objectives) && SIMULATED.some((name) => name === choice.name);

/** Checks the simulated objectives on a random design, and gives each its number of frames. */
export function withFrames(
  registry: FamilyRegistry,
  family: Family,
  spec: unknown,
  choices: readonly ObjectiveChoice[],
): ObjectiveChoice[] {
  return choices.map((choice) => {
    if (!isSimulated(choice, family)) return choice;
    const problem = family.problem(spec, []);
    const link = registry.link(
      problem.design(createGenome(problem, Random.fromSeed(0))),
      pickLinkOptions(choice),
    );
    snrOf(choice, link.bitsPerChannelUse);
    const rounds = Math.ceil(SIMULATION_NANOSECONDS / link.nanosecondsPerFrame / link.framesAtOnce);
    return { ...choice, frames: choice.frames ?? rounds * link.framesAtOnce };
  });
}

/**
 * The family's problem for the chosen objectives. Those that it does not know, simulated or from a plug-in,
 * are taken on the finished design. Its own local search then only proposes, and hill climbing follows.
 */
export function composeProblem(
  registry: FamilyRegistry,
  family: Family,
  spec: unknown,
  choices: readonly ObjectiveChoice[],
  seed: number,
): DesignProblem {
  const own = choices.filter(({ name }) => name in family.objectives);
  const base = withErrorPath(["objective"], () => family.problem(spec, own));
  if (own.length === choices.length) return base;
  const added = choices.map((choice) =>
    own.includes(choice)
      ? undefined
      : isSimulated(choice, family)
        ? simulatedObjective(registry, seed)
        : registry.plugin.objectives?.[choice.name],
  );

  function score(genome: Genome): DetailedScore {
    const inner = base.score(genome);
    const { objectives, ...rest } = typeof inner === "number" ? { objectives: [inner] } : inner;
    const design = base.design(genome);
    return {
      ...rest,
      objectives: choices.map(
        (choice, i) => added[i]?.value(design, choice) ?? objectives[own.indexOf(choice)],
      ),
    };
  }

  const problem: DesignProblem = extendProblem(base, {
    objectives: choices.map(({ name }, i) => ({ name, better: added[i]?.better ?? family.objectives[name] })),
    score,
    rescore: undefined,
    defaults: { ...base.defaults, migration: { interval: 1 } },
    patience: 20,
    localSearch: {
      steps: CLIMB_STEPS,
      improve(genome: Genome, random: Random, steps: number) {
        keepImprovements(problem, genome, base.localSearch ? 1 : 0, (trial) =>
          base.localSearch?.improve(trial, random, base.localSearch.steps),
        );
        return 1 + hillClimb(problem)(genome, random, steps);
      },
    },
  });
  return problem;
}

/** The chosen objectives, each with its direction from the family's table. */
export function withDirections(
  choices: readonly ObjectiveChoice[],
  directions: Family["objectives"],
): Objective[] {
  return choices.map(({ name }) => ({ name, better: directions[name] }));
}
