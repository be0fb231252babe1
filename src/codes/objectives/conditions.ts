import { InputError } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { omitUndefined } from "../../common/schema.js";
import { roundOffNoise } from "../../math/arrays.js";
import type { Design, Metrics } from "../contract/design.js";
import {
  type CodeObjective,
  checkParameters,
  type ObjectiveChoice,
  type ObjectiveParameter,
} from "./objective.js";

export type Conditions = Omit<ObjectiveChoice, "name">;

function takes({ parameters = [] }: CodeObjective, key: ObjectiveParameter): boolean {
  return parameters !== "any" && parameters.includes(key);
}

/** The plain values of the objectives that depend on a level, where one is given, and on a channel alone, where that is. */
export function objectivesUnder(
  objectives: readonly CodeObjective[],
  design: Design,
  conditions: Conditions,
): Metrics {
  const { channel, ebn0, snr, ...others } = omitUndefined(conditions);
  function valuesOf(
    fitting: readonly CodeObjective[],
    given: Conditions,
    what: string,
  ): [string, number | null][] {
    if (fitting.length === 0)
      throw new InputError(`designs of the kind ${design.kind} have no objective that depends on ${what}`);
    return fitting.map((objective) => {
      const choice = { name: objective.name, ...given };
      checkParameters(objective, choice);
      const value = objective.value(design, choice);
      return [objective.name, value === undefined ? null : roundOffNoise(value)];
    });
  }
  const atLevel = objectives.filter((objective) => takes(objective, "ebn0") || takes(objective, "snr"));
  const onChannel = objectives.filter(
    (objective) => takes(objective, "channel") && !atLevel.includes(objective),
  );
  const hasLevel = (ebn0 ?? snr) !== undefined;
  const [unused] = hasLevel ? [] : Object.keys(others);
  if (unused)
    throw new InputError(`needs a level too: give ${optionName("ebn0")} or ${optionName("snr")}`, [unused]);
  // With a level, the channel is put to use even where no objective takes it alone.
  const listsChannel = channel !== undefined && (!hasLevel || onChannel.length > 0);
  return Object.fromEntries([
    ...(hasLevel ? valuesOf(atLevel, conditions, "a level") : []),
    ...(listsChannel ? valuesOf(onChannel, { channel }, "a channel alone") : []),
  ]);
}
