import type { DesignProblem } from "../../contract/family.js";
import { type ChosenObjective, directionsOf } from "../../objectives/objective.js";
import type { RotationDesign } from "../design.js";
import type { RotationSpec } from "../spec.js";
import { rotationEncoding } from "./encoding.js";
import { rotationLocalSearch } from "./local-search.js";
import type { RotationFast } from "./objectives.js";
import { rotationScoring } from "./scoring.js";

export function rotationProblem(
  spec: RotationSpec,
  objectives: readonly ChosenObjective<RotationFast>[],
): DesignProblem<RotationDesign, Float64Array> {
  const aims = objectives.map(({ fast, choice }) => fast(spec, choice));
  const encoding = rotationEncoding(spec);
  const { givens, ...genes } = encoding;
  const problem: DesignProblem<RotationDesign, Float64Array> = {
    ...genes,
    objectives: directionsOf(objectives),
    score: rotationScoring(encoding, aims),
    defaults: {
      mutationProbability: Math.min(1, 3 / givens.parameters),
      mutationScale: 0.15,
      migration: { interval: 1 },
    },
    patience: 50,
  };
  return { ...problem, localSearch: rotationLocalSearch(spec, encoding, aims, problem) };
}
