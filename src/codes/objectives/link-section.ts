import type { z } from "zod";
import { InputError, withErrorPath } from "../../common/errors.js";
import { section } from "../../common/schema.js";
import { createGenome } from "../../engine/genome.js";
import { Random } from "../../math/random.js";
import type { LinkOptions } from "../../sim/link.js";
import { decibelSchema, linkOptionShape, pickLinkOptions } from "../../sim/options.js";
import type { FamilyRegistry } from "../contract/registry.js";
import { measureSchema, objectivesOf, readObjectives } from "./choose.js";
import {
  type CodeObjective,
  ERROR_RATE,
  findObjective,
  type ObjectiveChoice,
  type ObjectiveParameter,
} from "./objective.js";

/** The link that a search designs for, and on which its winner is judged. */
export interface LinkSection extends LinkOptions {
  /** The level to design for, in dB. Give this or `snr`. */
  readonly ebn0?: number;
  readonly snr?: number;
  /** By default `ber`. */
  readonly measure?: "ber" | "fer";
}

export const linkSectionSchema: z.ZodType<LinkSection> = section({
  ebn0: decibelSchema.optional(),
  snr: decibelSchema.optional(),
  measure: measureSchema.optional(),
  ...linkOptionShape,
});

/** The sections of a search file that say what to look for, as they are written. */
export interface Sections {
  readonly problem: Readonly<Record<string, unknown>>;
  readonly objective?: unknown;
  readonly link?: LinkSection;
}

/** A choice takes from the link what it has a use for, and has not set itself. */
function onLink(
  choice: ObjectiveChoice,
  { parameters = [] }: CodeObjective,
  link: LinkSection,
): ObjectiveChoice {
  const hasLevel = (choice.ebn0 ?? choice.snr) !== undefined;
  const taken = Object.entries(link).filter(
    ([key]) =>
      (parameters === "any" || parameters.includes(key as ObjectiveParameter)) &&
      !(hasLevel && (key === "ebn0" || key === "snr")),
  );
  const { name, ...own } = choice;
  return { name, ...Object.fromEntries(taken), ...own };
}

/** The sections with what their `link` implies written out: the objectives, the problem's defaults, and its own. */
export function applyLink(registry: FamilyRegistry, sections: Sections): Sections {
  const { link, objective = ERROR_RATE.name } = sections;
  if (link === undefined) return sections;
  if ((link.ebn0 === undefined) === (link.snr === undefined))
    throw new InputError("needs either ebn0 or snr, the level to design for in dB, as in { ebn0: 14 }", [
      "link",
    ]);
  const { kind, ...written } = sections.problem;
  const family = withErrorPath(["problem"], () => registry.family(kind));
  if (!family.link)
    throw new InputError(`does not apply: designs of the kind "${family.kind}" have no link`, ["link"]);
  const offered = objectivesOf(registry, family);
  const aims = withErrorPath(["objective"], () => readObjectives(objective, family, registry)).map(
    (choice) => ({
      choice,
      own: findObjective(offered, choice) as CodeObjective,
    }),
  );
  const settings = aims.reduce((earlier, { own }) => own.problemOnLink?.(earlier, link) ?? earlier, written);
  const problem = withErrorPath(["problem"], () => family.problem(family.readProblem(settings), []));
  const sample = problem.design(createGenome(problem, Random.fromSeed(0)));
  const { receivers, detector } = withErrorPath(["link"], () =>
    registry.link(sample, pickLinkOptions(link)),
  ).summary;
  // Validation has defaults of its own for a search without a link, and they must not creep in.
  const whole: LinkSection = { measure: "ber", ...link, receivers, detector };
  return {
    problem: { kind, ...settings },
    objective: aims.map(({ choice, own }) => onLink(choice, own, whole)),
    link: whole,
  };
}
