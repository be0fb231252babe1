import { InputError } from "../../common/errors.js";
import type { ProblemDefinition } from "../definition.js";
import { hillClimb, type Improvement } from "../local-search/hill-climb.js";
import { lBfgs } from "../local-search/l-bfgs.js";
import {
  blendCrossover,
  blockCrossover,
  type Crossover,
  maskCrossover,
  onePointCrossover,
  orderCrossover,
  twoPointCrossover,
} from "./crossover.js";
import { gaussianMutation, type Mutation, resetMutation, swapMutation } from "./mutation.js";
import { culling, normalReplacement, type Replacement } from "./replacement.js";
import {
  alphaMaleSelection,
  eugenicSelection,
  preferredParenting,
  randomSelection,
  rankSelection,
  type Selection,
  tournamentSelection,
} from "./selection.js";
import { rankSurvival, type Survival } from "./survival.js";

/** The settings that the named operators read. */
export interface OperatorSettings {
  readonly tournamentSize: number;
  /** For each gene (`mask`) or block (`block`). */
  readonly crossoverProbability: number;
  /** For each gene. */
  readonly mutationProbability: number;
  /** The standard deviation of `gaussian`, as a fraction of a gene's range. */
  readonly mutationScale: number;
  readonly cullingProbability: number;
}

/** Builds an operator, or gives `undefined` where it does not suit the problem. */
export type Factory<Operator> = (
  problem: ProblemDefinition,
  settings: OperatorSettings,
) => Operator | undefined;

const BLEND_REACH = 0.5;

function unlessPermutation<Operator>({ space }: ProblemDefinition, operator: Operator): Operator | undefined {
  return space.type === "permutation" ? undefined : operator;
}

export const selections = {
  random: () => randomSelection,
  preferred: () => preferredParenting,
  eugenic: () => eugenicSelection,
  "alpha-male": () => alphaMaleSelection,
  tournament: (_, settings) => tournamentSelection(settings.tournamentSize),
  rank: () => rankSelection,
} satisfies Record<string, Factory<Selection>>;

export const crossovers = {
  problem: (problem) => problem.crossover?.bind(problem),
  mask: (problem, settings) => unlessPermutation(problem, maskCrossover(settings.crossoverProbability)),
  "one-point": (problem) => unlessPermutation(problem, onePointCrossover),
  "two-point": (problem) => unlessPermutation(problem, twoPointCrossover),
  block: (problem, settings) =>
    unlessPermutation(problem, blockCrossover(problem.space.blockLength ?? 1, settings.crossoverProbability)),
  blend: ({ space }) =>
    space.type === "real" ? blendCrossover(BLEND_REACH, space.min, space.max) : undefined,
  order: ({ space }) => (space.type === "permutation" ? orderCrossover : undefined),
  none: () => () => {},
} satisfies Record<string, Factory<Crossover>>;

export const mutations = {
  problem: (problem) => problem.mutate?.bind(problem),
  gaussian: ({ space }, { mutationProbability, mutationScale }) =>
    space.type === "real"
      ? gaussianMutation(mutationProbability, mutationScale * (space.max - space.min), space.min, space.max)
      : undefined,
  reset: (problem, settings) =>
    unlessPermutation(problem, resetMutation(problem.space, settings.mutationProbability)),
  swap: ({ space }, settings) =>
    space.type === "integer" && typeof space.values !== "number" && new Set(space.values).size > 1
      ? undefined
      : swapMutation(settings.mutationProbability),
} satisfies Record<string, Factory<Mutation>>;

export const replacements = {
  normal: (_, settings) => normalReplacement(settings.cullingProbability),
  culling: () => culling,
} satisfies Record<string, Factory<Replacement>>;

export const survivals = { rank: () => rankSurvival } satisfies Record<string, Factory<Survival>>;

export const localSearches = {
  problem: ({ localSearch }) => localSearch?.improve.bind(localSearch),
  "hill-climb": (problem) => hillClimb(problem),
  "l-bfgs": (problem) => lBfgs(problem),
  none: () => () => 0,
} satisfies Record<string, Factory<Improvement>>;

/** The names in `table` that suit the problem. The first is the default. */
export function suitable<Name extends string, Operator>(
  table: Record<Name, Factory<Operator>>,
  problem: ProblemDefinition,
  settings: OperatorSettings,
): Name[] {
  return (Object.keys(table) as Name[]).filter((name) => table[name](problem, settings) !== undefined);
}

/** The operator that `choice` names, or `choice` itself where it is a function. */
export function buildOperator<Name extends string, Operator>(
  key: string,
  table: Record<Name, Factory<Operator>>,
  choice: Name | Operator,
  problem: ProblemDefinition,
  settings: OperatorSettings,
): Operator {
  if (typeof choice !== "string") return choice;
  const operator = table[choice as Name](problem, settings);
  if (operator !== undefined) return operator;
  const choices = suitable(table, problem, settings).join(", ");
  throw new InputError(
    `"${choice}" does not suit this problem's ${problem.space.type} genome; use ${choices}`,
    [key],
  );
}
