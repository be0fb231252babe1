import type { DesignProblem } from "../../contract/family.js";
import { type ChosenObjective, directionsOf } from "../../objectives/objective.js";
import type { StbcDesign } from "../design.js";
import type { StbcSpec } from "../spec.js";
import { stbcEncoding } from "./encoding.js";
import { complexProblem } from "./error-rate/problem.js";
import { stbcLocalSearch } from "./local-search.js";
import type { StbcFast } from "./objectives.js";
import { stbcScoring } from "./scoring.js";

export function stbcProblem(
  spec: StbcSpec,
  objectives: readonly ChosenObjective<StbcFast>[],
): DesignProblem<StbcDesign> {
  if (spec.entries === "complex") return complexProblem(spec, objectives);
  const encoding = stbcEncoding(spec);
  const scoring = stbcScoring(spec, encoding, objectives);
  const problem: DesignProblem<StbcDesign> = {
    space: encoding.columns.space,
    repair: encoding.columns.repair,
    key: encoding.key,
    design: encoding.design,
    genomeOf: encoding.genomeOf,
    objectives: directionsOf(objectives),
    score: scoring.score,
    rescore: scoring.rescore,
    // A tabu search settles in a few generations, and these are so quick that a task needs many of them.
    ...(scoring.isCostAlone && spec.columnWeight !== "continuous"
      ? { defaults: { restartAfter: 8, migration: { interval: 64 } }, patience: 1000 }
      : { defaults: { migration: { interval: 1 } }, patience: 40 }),
  };
  return { ...problem, localSearch: stbcLocalSearch(spec, encoding, scoring, problem) };
}
