import type { Improvement } from "./local-search/hill-climb.js";
import type { Crossover } from "./operators/crossover.js";
import type { Mutation } from "./operators/mutation.js";
import {
  buildOperator,
  crossovers,
  localSearches,
  mutations,
  replacements,
  selections,
} from "./operators/named.js";
import type { Replacement } from "./operators/replacement.js";
import type { Selection } from "./operators/selection.js";
import type { Problem } from "./problem.js";
import type { EngineSettings } from "./settings.js";

/** A problem with the operators that its settings name. It holds no state of a run. */
export interface Engine {
  readonly problem: Problem;
  readonly settings: EngineSettings;
  readonly seed: number;
  readonly select: Selection;
  readonly cross: Crossover;
  readonly mutate: Mutation;
  readonly replace: Replacement;
  readonly improve: Improvement;
}

export function createEngine(problem: Problem, settings: EngineSettings, seed: number): Engine {
  return {
    problem,
    settings,
    seed,
    select: buildOperator("selection", selections, settings.selection, problem, settings),
    cross: buildOperator("crossover", crossovers, settings.crossover, problem, settings),
    mutate: buildOperator("mutation", mutations, settings.mutation, problem, settings),
    replace: buildOperator("replacement", replacements, settings.replacement, problem, settings),
    improve: buildOperator("localSearch", localSearches, settings.localSearch, problem, settings),
  };
}
