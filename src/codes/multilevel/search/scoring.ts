import type { DetailedScore } from "../../../engine/problem.js";
import { roundOffNoise, sum } from "../../../math/arrays.js";
import type { ChosenObjective } from "../../objectives/objective.js";
import { confusions } from "../labelling.js";
import { levelsOf } from "../levels.js";
import type { MultilevelEncoding } from "./encoding.js";
import type { MultilevelFast } from "./objectives.js";

/** A level that loses diversity breaks the constraint. */
export function multilevelScoring(
  { field, matrixOf, mapsOf, lostDiversity }: MultilevelEncoding,
  objectives: readonly ChosenObjective<MultilevelFast>[],
): (genome: Int32Array) => DetailedScore {
  return (genome) => {
    const [P, maps] = [matrixOf(genome), mapsOf(genome)];
    const found = levelsOf(field, P);
    // Every level's errors count, so designs that tie are ranked by the product of the levels' union bounds.
    const guide = roundOffNoise(sum(found.map((level) => Math.log(sum(confusions(level, maps)) + 1e-300))));
    return {
      objectives: objectives.map(({ fast }) => fast(field, P, maps)),
      violation: lostDiversity(found),
      guide,
    };
  };
}
