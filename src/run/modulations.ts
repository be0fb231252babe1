import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { BUILT_IN } from "../codes/contract/registry.js";
import { InputError } from "../common/errors.js";
import { constellationName, isConstellationName, writePoints } from "../sim/constellation.js";
import { withDatabase } from "../store/database.js";
import { runNames } from "../store/runs.js";
import { resolveDesigns } from "./designs/resolve.js";

/** Where the design that a word names is looked for. */
export interface ModulationLookup {
  /** By default the working directory. */
  readonly folder?: string;
  readonly db?: string;
}

function namesDesign(word: string, { folder = "", db }: ModulationLookup): boolean {
  const whole = word.replace(/:\d+$/, "");
  return (
    /^(ref|best):|\[|[./\\]/i.test(word) ||
    existsSync(resolve(folder, whole)) ||
    withDatabase(db, "read", runNames).includes(whole)
  );
}

/**
 * A constellation as every link and design takes it. A name comes first. Any other word stands for a design, and
 * becomes its points written out, so that stored results and workers depend on those and not on a file.
 */
export function resolveModulation(word: string, lookup: ModulationLookup): string {
  if (isConstellationName(word) || !namesDesign(word, lookup)) return constellationName(word);
  const kind = BUILT_IN.families.find((family) => family.asModulation)?.kind;
  const designs = resolveDesigns(word, { ...lookup, hints: { kind, dimension: 2 } });
  const [{ design, label }] = designs;
  if (designs.length > 1)
    throw new InputError(`that names ${designs.length} designs; choose one, as in ${label}`);
  const points = BUILT_IN.family(design.kind).asModulation?.(design);
  if (!points) throw new InputError(`${label} is of the kind ${design.kind}, and not a constellation`);
  return constellationName(writePoints(points));
}
