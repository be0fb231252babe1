import type { Design, Family, ObjectiveChoice } from "../../codes/contract/family.js";
import type { FamilyRegistry } from "../../codes/contract/registry.js";
import { objectivesOf } from "../../codes/objectives/choose.js";
import { findObjective } from "../../codes/objectives/objective.js";
import { omitUndefined } from "../../common/schema.js";
import { roundOffNoise } from "../../math/arrays.js";
import { decibels } from "../../math/statistics.js";
import { heldOut } from "../../sim/channels/file-spec.js";
import { pickLinkOptions } from "../../sim/options.js";
import {
  type Curve,
  compareRates,
  type Estimate,
  gainAt,
  type Measure,
  type Verdict,
} from "../../sim/statistics/curve.js";
import type { StoredCandidate } from "../../store/runs.js";
import type { Context } from "../context.js";
import { type PreparedLink, prepareLink, simulateCurve } from "../simulation/curves.js";
import type { NamedDesign, SearchPlan } from "./plan.js";

export interface Validation {
  /** Each objective as the search scored it, and by its plain definition. A simulated one has none. */
  readonly objectives: readonly {
    readonly name: string;
    readonly search: number;
    readonly plain: number | null;
  }[];
  readonly objectivesAgree: boolean;
  /** The winner's curve, and then the reference's. It is empty for a kind without a link. */
  readonly curves: readonly Curve[];
  readonly against: string | null;
  readonly measure: Measure;
  /** At `ebn0Db`, the highest level that was measured well. One level, so that chance has one try and not five. */
  readonly verdict: Verdict | null;
  readonly ebn0Db: number | null;
  readonly verdicts: readonly { readonly ebn0Db: number; readonly verdict: Verdict }[];
  /** The dB saved against the reference at the error rate `rate`. */
  readonly gainDb: (Estimate & { readonly rate: number }) | null;
}

const ERRORS = 2000;
const WORK_SECONDS = 1;
const AGREEMENT = 1e-6;
/** A level counts as measured well with this many frame errors on either curve. */
const WELL_MEASURED = 50;

function named(against: string | Design, registry: FamilyRegistry): NamedDesign {
  if (typeof against !== "string") return { label: against.name, design: against };
  return { label: `ref:${against}`, design: registry.catalogEntry(against).design };
}

/** The winner and its reference on their links. The search file's settings come over the objective's and the family's. */
export function validationLinks(
  plan: SearchPlan,
  registry: FamilyRegistry,
  design: Design,
): { subjects: PreparedLink[]; levels: readonly number[]; measure: Measure } {
  const family = registry.family(design.kind);
  if (!family.link) return { subjects: [], levels: [], measure: "ber" };
  const usual = family.validation?.(design, plan.problem, plan.objective) ?? {
    ebn0: [0, 5, 10, 15, 20],
    link: {},
    measure: "ber",
  };
  const aim = plan.objective.find(({ ebn0, snr, channel }) => (ebn0 ?? snr ?? channel) !== undefined);
  const simulated = aim && findObjective(objectivesOf(registry, family), aim)?.measure?.(aim);
  const chosen = heldOut(pickLinkOptions(plan.validation), plan.objective);
  const options = { ...usual.link, ...heldOut(pickLinkOptions(aim ?? {}), plan.objective) };
  const winner = prepareLink({ label: "winner", design }, { ...options, ...chosen }, registry, plan.plugin);
  const reference = plan.reference ?? (usual.against && named(usual.against, registry));
  // An objective's rotation belongs to the search: a published design keeps its own.
  const referenceOptions = { ...options, rotation: undefined, ...usual.referenceLink, ...chosen };
  const level =
    aim?.ebn0 ??
    (aim?.snr === undefined ? undefined : roundOffNoise(aim.snr - decibels(winner.link.bitsPerChannelUse)));
  return {
    subjects: reference
      ? [winner, prepareLink(reference, referenceOptions, registry, plan.plugin)]
      : [winner],
    levels:
      plan.validation.ebn0 ??
      (level === undefined ? usual.ebn0 : [-9, -6, -3, 0].map((step) => roundOffNoise(level + step))),
    measure: simulated ?? usual.measure,
  };
}

function recompute(
  family: Family,
  choices: readonly ObjectiveChoice[],
  { design, objectives }: StoredCandidate,
): Validation["objectives"] {
  return objectives.map(({ name, value }, i) => {
    const own = findObjective(family.objectives, choices[i]);
    const plain = own ? own.value(design, choices[i]) : family.metrics(design)[name];
    return { name, search: value, plain: typeof plain === "number" ? plain : null };
  });
}

/** How the first of two curves compares with the second. */
export function judge(
  [own, other]: readonly Curve[],
  measure: Measure,
): Pick<Validation, "verdict" | "ebn0Db" | "verdicts" | "gainDb"> {
  const pairs = other
    ? own.points.slice(0, other.points.length).map((point, i) => [point, other.points[i]])
    : [];
  const verdicts = pairs.map(([point, reference]) => ({
    ebn0Db: point.ebn0Db,
    verdict: compareRates(point, reference, measure),
  }));
  const last = pairs.findLastIndex((pair) => pair.some(({ frameErrors }) => frameErrors >= WELL_MEASURED));
  const { verdict = null, ebn0Db = null } = verdicts[Math.max(0, last)] ?? {};
  // The lowest power of ten that both curves pass with good counts.
  const floors = [own, other].map(
    (curve) => curve?.points.findLast(({ frameErrors }) => frameErrors >= WELL_MEASURED)?.[measure] ?? 1,
  );
  const rate = Number(`1e${Math.ceil(Math.log10(1.3 * Math.max(...floors)))}`);
  const gain = other && gainAt(own.points, other.points, measure, rate);
  return { verdict, ebn0Db, verdicts, gainDb: gain ? { ...gain, rate } : null };
}

/** Recomputes the winner the plain way, and simulates it beside a published design on numbers that no search saw. */
export async function validate(
  context: Context,
  plan: SearchPlan,
  registry: FamilyRegistry,
  best: StoredCandidate,
): Promise<Validation> {
  const objectives = recompute(registry.family(best.design.kind), plan.objective, best);
  const { subjects, levels, measure } = validationLinks(plan, registry, best.design);
  const { errors = ERRORS, maxFrames } = plan.validation;
  const curves: Curve[] = [];
  for (const [i, subject] of subjects.entries()) {
    const sweep = {
      axis: "ebn0",
      levels,
      errors,
      ...omitUndefined({ maxFrames }),
      workSeconds: WORK_SECONDS,
      seed: plan.seed,
      stream: `validation ${i}`,
    } as const;
    curves.push(await simulateCurve(context, subject, sweep));
  }
  return {
    objectives,
    objectivesAgree: objectives.every(
      ({ search, plain }) =>
        plain === null || Math.abs(search - plain) <= AGREEMENT * Math.abs(plain) + 1e-12,
    ),
    curves,
    against: subjects[1]?.label ?? null,
    measure,
    ...judge(curves, measure),
  };
}
