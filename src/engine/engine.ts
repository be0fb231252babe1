import { InputError, messageOf } from "../common/errors.js";
import { policy } from "./islands/migration.js";
import type { Improvement } from "./local-search/hill-climb.js";
import { whyNoDescent } from "./local-search/l-bfgs.js";
import { buildOperator, localSearches, suitable } from "./operators/named.js";
import type { Problem } from "./problem.js";
import type { EngineSettings } from "./settings.js";
import { strategies } from "./strategies/named.js";
import type { Strategy, StrategySteps } from "./strategies/strategy.js";

/** A problem with the strategy and the local search that its settings name. It holds no state of a run. */
export interface Engine {
  readonly problem: Problem;
  readonly settings: EngineSettings;
  readonly seed: number;
  readonly strategy: Strategy;
  readonly improve: Improvement;
}

const REQUIRED_STEPS = ["reset", "ask", "tell"] as const;

/** Builds the strategy once, so that settings which do not suit it are refused before a run begins. */
function requireSuitable(strategy: Strategy, problem: Problem, settings: EngineSettings): void {
  let steps: StrategySteps | undefined;
  try {
    steps = strategy(problem, settings);
  } catch (error) {
    const namesKey = error instanceof InputError && error.path.length > 0;
    throw namesKey ? error : new InputError(messageOf(error), ["strategy"]);
  }
  const missing = REQUIRED_STEPS.filter((name) => typeof steps?.[name] !== "function");
  if (missing.length > 0) throw new InputError(`lacks ${missing.join(" and ")}`, ["strategy"]);
}

export function createEngine(problem: Problem, settings: EngineSettings, seed: number): Engine {
  const strategy = policy<Strategy>(strategies, settings.strategy ?? "genetic");
  requireSuitable(strategy, problem, settings);
  const obstacle = settings.localSearch === "l-bfgs" ? whyNoDescent(problem) : undefined;
  if (obstacle) {
    const choices = suitable(localSearches, problem, settings).join(", ");
    throw new InputError(`${obstacle}; use ${choices}`, ["localSearch"]);
  }
  const improve = buildOperator("localSearch", localSearches, settings.localSearch, problem, settings);
  return { problem, settings, seed, strategy, improve };
}
