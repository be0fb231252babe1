import { withErrorPath, withKeyNamed } from "../../common/errors.js";
import { DEFAULT_SEED } from "../../engine/evolve.js";
import type { DesignProblem, Family, ObjectiveChoice } from "../contract/family.js";
import { BUILT_IN, type FamilyRegistry } from "../contract/registry.js";
import { composeProblem, readObjectives, withFrames } from "./compose.js";

export interface ProblemSettings {
  /** The sections of a search file of the same names. */
  readonly problem: { readonly kind: string; readonly [key: string]: unknown };
  readonly objective?: unknown;
  /** Of the random numbers that a simulated objective gives every design. */
  readonly seed?: number;
}

/** A built-in family's problem, for `evolve`. Its `design` turns a genome into the keys of a design file. */
export function createProblem({ problem, objective, seed = DEFAULT_SEED }: ProblemSettings): DesignProblem {
  return withKeyNamed(() => {
    const { family, spec, objectives } = readSections(BUILT_IN, problem, objective);
    return composeProblem(BUILT_IN, family, spec, objectives, seed);
  });
}

/** Checks the `problem` and `objective` sections, and fills in their defaults. */
export function readSections(
  registry: FamilyRegistry,
  { kind, ...settings }: Readonly<Record<string, unknown>>,
  objective: unknown,
): { family: Family; spec: unknown; objectives: ObjectiveChoice[] } {
  const family = withErrorPath(["problem"], () => registry.family(kind));
  const spec = withErrorPath(["problem"], () => family.readProblem(settings));
  return {
    family,
    spec,
    objectives: withErrorPath(["objective"], () =>
      withFrames(registry, family, spec, readObjectives(objective, family, registry)),
    ),
  };
}
