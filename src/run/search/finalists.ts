import type { Simplified } from "../../codes/contract/design.js";
import { objectivesOf } from "../../codes/objectives/choose.js";
import { findObjective } from "../../codes/objectives/objective.js";
import { omitUndefined } from "../../common/schema.js";
import type { Candidate } from "../../engine/archives/hall.js";
import type { Context } from "../context.js";
import { prepareLink } from "../simulation/curves.js";
import type { Finishing } from "./finishing.js";
import type { PreparedSearch } from "./prepare.js";
import { race } from "./race.js";

/** A member of the hall of fame as it is to be stored. Where it was simplified, that takes the genome's place. */
export interface Finalist extends Candidate {
  readonly simpler?: Simplified;
  readonly finishing?: Finishing;
}

const MOST_RACERS = 4;
/** A design whose predicted error rate is more than this many times the best one's is not raced. */
const MOST_BEHIND = 1.2;

/** The hall with the winner of the race first. A design that misses a target that the best one met does not run. */
async function raced(
  context: Context,
  { plan, engine, budget, registry }: Omit<PreparedSearch, "stem">,
  hall: readonly Candidate[],
): Promise<readonly Finalist[]> {
  const [choice, ...others] = plan.objective;
  const objective = findObjective(objectivesOf(registry, registry.family(plan.problem.kind)), choice);
  if (!objective?.needsRace || others.length > 0) return hall;
  const [, best] = hall[0].fitness;
  const { target = Infinity } = budget;
  const limit = Math.min(MOST_BEHIND * best, best <= target ? target : Infinity);
  const racers = hall.filter(({ fitness }) => fitness[0] === 0 && fitness[1] <= limit).slice(0, MOST_RACERS);
  if (racers.length < 2) return hall;
  const links = racers.map(({ genome }, i) =>
    prepareLink(
      { label: `Race, design ${i + 1}`, design: engine.problem.design(genome) },
      choice,
      registry,
      plan.plugin,
    ),
  );
  const level = choice.snr === undefined ? { ebn0Db: choice.ebn0 ?? 0 } : { snrDb: choice.snr };
  const result = await race(context, links, level, objective.measure?.(choice) ?? "ber", plan.seed);
  const winner = racers[result.entries[0].predictedRank - 1];
  return [{ ...winner, finishing: { race: result } }, ...hall.filter((member) => member !== winner)];
}

/** Names the winner, by simulation where `simulates`, and simplifies it, or all of a Pareto front. */
export async function finishSearch(
  context: Context,
  search: Omit<PreparedSearch, "stem">,
  hall: readonly Candidate[],
  simulates: boolean,
): Promise<Finalist[]> {
  const { problem } = search.engine;
  const { target = -Infinity } = search.budget;
  const ordered: readonly Finalist[] =
    simulates && hall.length > 0 ? await raced(context, search, hall) : hall;
  return ordered.map((member, place) => {
    const isShown = member.fitness[0] === 0 && (place === 0 || problem.objectives.length > 1);
    const simpler = isShown ? problem.simplify?.(member.genome) : undefined;
    const losesTarget =
      problem.objectives[0].better === "lower" &&
      member.fitness[1] <= target &&
      (simpler?.objectives[0] ?? 0) > target;
    if (!simpler || losesTarget) return member;
    const simplified = simpler.notes.length > 0 ? simpler.notes : undefined;
    return { ...member, simpler, finishing: omitUndefined({ ...member.finishing, simplified }) };
  });
}
