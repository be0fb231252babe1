import { withParts } from "../../common/parts.js";
import {
  type ChosenObjective,
  type CodeObjective,
  numberOrNone,
  type ObjectiveChoice,
} from "../objectives/objective.js";
import { SIMULATED } from "../objectives/simulated.js";
import type { Design, DesignProblem, Family, FamilyParts } from "./family.js";

/** A family that names its objectives in a table, and tells them apart itself. The library exports it as `Family`. */
export interface TableFamily<D extends Design = Design, Spec = unknown> extends FamilyParts<D, Spec> {
  /** Its own objectives. The first is the default. */
  readonly objectives: Readonly<Record<string, "lower" | "higher">>;
  /** `objectives` holds only the family's own, so it may be empty: the problem then scores its constraints alone. */
  problem(spec: Spec, objectives: readonly ObjectiveChoice[]): DesignProblem<D>;
  /** The plain definition of an objective that has parameters. */
  objectiveValue?(design: D, objective: ObjectiveChoice): number | undefined;
}

function hasTable<D extends Design, Spec>(
  family: Family<D, Spec> | TableFamily<D, Spec>,
): family is TableFamily<D, Spec> {
  return !Array.isArray(family.objectives);
}

/** A plug-in's family of either form, in the one form that the rest of the program knows. */
export function asFamily<D extends Design, Spec>(
  family: Family<D, Spec> | TableFamily<D, Spec>,
): Family<D, Spec> {
  if (!hasTable(family)) return family;
  const objectives = Object.entries(family.objectives ?? {}).map(
    ([name, better]): CodeObjective<D, Spec> => ({
      name,
      better,
      parameters: "any",
      value: (design, choice) =>
        family.objectiveValue?.(design, choice) ?? numberOrNone(family.metrics(design)[name]),
      // Its problem scores every objective of the table, and needs nothing but the choice.
      fast: true,
      measure: () => SIMULATED.find((measure) => measure === name),
    }),
  );
  return withParts(family, {
    objectives,
    problem: (spec: Spec, chosen: readonly ChosenObjective[]) =>
      family.problem(
        spec,
        chosen.map(({ choice }) => choice),
      ),
  });
}
