import type { DetailedScore } from "../../../engine/problem.js";
import type { RotationEncoding } from "./encoding.js";
import type { RotationAim } from "./objectives.js";

/** Every genome is a rotation, so there is no constraint to score. */
export function rotationScoring(
  { givens }: RotationEncoding,
  aims: readonly RotationAim[],
): (angles: Float64Array) => DetailedScore {
  return (angles) => {
    const matrix = givens.matrix(angles);
    return { objectives: aims.map((aim) => aim.of(matrix)) };
  };
}
