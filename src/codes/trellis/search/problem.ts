import { fromDecibels } from "../../../math/statistics.js";
import type { DesignProblem } from "../../contract/family.js";
import { type ChosenObjective, directionsOf } from "../../objectives/objective.js";
import type { TrellisDesign } from "../design.js";
import { layoutOf, type TrellisSpec } from "../spec.js";
import { trellisEncoding } from "./encoding.js";
import { Improver } from "./improver.js";
import { trellisLocalSearch } from "./local-search.js";
import type { TrellisFast } from "./objectives.js";
import { trellisScoring } from "./scoring.js";

export function trellisProblem(
  spec: TrellisSpec,
  objectives: readonly ChosenObjective<TrellisFast>[],
): DesignProblem<TrellisDesign, Float64Array> {
  const aims = objectives.map(({ fast, choice }) => fast(spec, choice));
  const improver = new Improver(layoutOf(spec), fromDecibels(spec.maxPaprDb ?? Infinity));
  const encoding = trellisEncoding(spec, improver);
  const { unpack: _, ...genes } = encoding;
  const problem: DesignProblem<TrellisDesign, Float64Array> = {
    ...genes,
    objectives: directionsOf(objectives),
    score: trellisScoring(spec, encoding, improver, aims),
    // On the grid a moved point only hides how good the code was, which the next packing has to pass.
    defaults: {
      mutants: spec.points === "grid" ? 0 : 1,
      crossover: "block",
      crossoverProbability: 0.03,
      migration: { interval: 1 },
    },
    patience: 20,
  };
  return { ...problem, localSearch: trellisLocalSearch(spec, encoding, improver, aims, problem) };
}
