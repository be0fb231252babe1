import type { Design, DesignProblem, ObjectiveChoice } from "../../codes/contract/family.js";
import type { FamilyRegistry } from "../../codes/contract/registry.js";
import { readObjectives } from "../../codes/objectives/choose.js";
import type { LinkSection } from "../../codes/objectives/link-section.js";
import { composeProblem } from "../../codes/objectives/problem-of.js";
import { InputError, withErrorPath } from "../../common/errors.js";
import { withParts } from "../../common/parts.js";
import { isMapping } from "../../common/schema.js";
import { findName, unknownName } from "../../common/spelling.js";
import { createEngine, type Engine } from "../../engine/engine.js";
import { type EngineSettings, resolveSettings } from "../../engine/settings.js";
import { strategies } from "../../engine/strategies/named.js";
import type { ValidationSettings } from "../../formats/search-file.js";
import type { PluginReference } from "../plugins.js";

/** A design, and the name by which the user gave it. */
export interface NamedDesign {
  readonly label: string;
  readonly design: Design;
}

/** All that decides a run's results, with every default filled in, so that later defaults cannot change it. */
export interface SearchPlan {
  readonly problem: { readonly kind: string; readonly [key: string]: unknown };
  /** The link to design for. The objectives hold their own copies of what they take from it. */
  readonly link?: LinkSection;
  readonly objective: readonly ObjectiveChoice[];
  /** Its operators are names. */
  readonly engine: EngineSettings;
  readonly seed: number;
  readonly start: readonly NamedDesign[];
  readonly validation: ValidationSettings;
  /** The design that `validation.against` names. */
  readonly reference?: NamedDesign;
  readonly plugin?: PluginReference;
}

export interface SearchEngine extends Engine {
  readonly problem: DesignProblem;
}

const OPERATOR_KEYS = [
  "strategy",
  "selection",
  "crossover",
  "mutation",
  "replacement",
  "survival",
  "localSearch",
] as const;

/** Replaces the name of each operator or strategy that the plug-in supplies by its function. */
function withOperators(options: unknown, { plugin }: FamilyRegistry): unknown {
  if (!isMapping(options)) return options;
  const bind = (
    section: Record<string, unknown>,
    key: (typeof OPERATOR_KEYS)[number] | "topology",
  ): object => {
    const table = (key === "strategy" ? plugin.strategies : plugin.operators?.[key]) ?? {};
    if (typeof section[key] === "function") {
      throw new InputError(
        "a stored search runs on other threads, so its operators and strategy must be names; use a plug-in, or evolve()",
        [key],
      );
    }
    return Object.hasOwn(table, String(section[key])) ? { [key]: table[String(section[key])] } : {};
  };
  const { migration, strategy } = options;
  // The engine's own check does not know the plug-in's names, and so could not suggest one.
  const known = Object.keys({ ...strategies, ...plugin.strategies });
  if (typeof strategy === "string" && !findName(strategy, known))
    throw new InputError(unknownName("strategy", strategy, known), ["strategy"]);
  const bound = isMapping(migration) ? { migration: { ...migration, ...bind(migration, "topology") } } : {};
  return Object.assign({}, options, bound, ...OPERATOR_KEYS.map((key) => bind(options, key)));
}

function problemOf(plan: Omit<SearchPlan, "engine">, registry: FamilyRegistry): DesignProblem {
  const { kind, ...spec } = plan.problem;
  const family = registry.family(kind);
  // A plan may come from a database or a queue, so it meets the same checks as a file.
  const objectives = plan.objective.length > 0 ? readObjectives(plan.objective, family, registry) : [];
  const problem = composeProblem(registry, family, family.readProblem(spec), objectives, plan.seed);
  if (plan.start.length === 0) return problem;
  const starts = plan.start.map(({ label, design }) => {
    try {
      if (design.kind !== kind || !problem.genomeOf)
        throw new InputError(`cannot seed this search: its kind is ${design.kind}`);
      return problem.genomeOf(family.readDesign(design));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${label} ${error.message}`, ["start"]) : error;
    }
  });
  return withParts(problem, { starts });
}

/** Builds the engine, and gives its settings with the user's names in place of a plug-in's functions. */
export function buildEngine(
  plan: Omit<SearchPlan, "engine">,
  options: unknown,
  registry: FamilyRegistry,
): { engine: SearchEngine; settings: EngineSettings } {
  const problem = problemOf(plan, registry);
  return withErrorPath(["engine"], () => {
    const settings = resolveSettings(problem, withOperators(options, registry));
    const named = <Section extends object>(section: Section, written: unknown): Section =>
      Object.fromEntries(
        Object.entries(section).map(([key, value]) => [
          key,
          typeof value === "function" && isMapping(written) ? written[key] : value,
        ]),
      ) as Section;
    const migration = named(settings.migration, isMapping(options) && options.migration);
    return {
      engine: { ...createEngine(problem, settings, plan.seed), problem },
      settings: { ...named(settings, options), migration },
    };
  });
}
