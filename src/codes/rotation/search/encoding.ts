import type { GenomeSpace } from "../../../engine/problem.js";
import { range } from "../../../math/arrays.js";
import { toEntry } from "../../../math/complex.js";
import { mapEntries, unitarityDefect } from "../../../math/matrix.js";
import { namedConstellation } from "../../../sim/constellation.js";
import { requireFit } from "../../contract/schema.js";
import { normalisedMatrix, type RotationDesign } from "../design.js";
import type { RotationSpec } from "../spec.js";
import { Givens } from "./givens.js";

/** A genome holds the Givens angles, in radians. */
export interface RotationEncoding {
  readonly space: GenomeSpace;
  readonly givens: Givens;
  repair(angles: Float64Array): void;
  key(angles: Float64Array): string;
  design(angles: Float64Array): RotationDesign;
  genomeOf(design: RotationDesign): Float64Array;
}

export function rotationEncoding({ dimension, constellation, entries }: RotationSpec): RotationEncoding {
  const givens = new Givens(dimension, entries === "complex");

  function repair(angles: Float64Array): void {
    for (const i of range(angles.length)) angles[i] -= 2 * Math.PI * Math.round(angles[i] / (2 * Math.PI));
  }

  return {
    space: { type: "real", length: givens.parameters, min: -Math.PI, max: Math.PI },
    givens,
    repair,
    design: (angles) => ({
      kind: "rotation",
      name: `rotation-${dimension}-${namedConstellation(constellation).name}`,
      constellation,
      matrix: mapEntries(givens.matrix(angles), toEntry),
    }),
    // The order and signs of rows and columns change nothing, and neither do the sizes of the entries then.
    key: (angles) =>
      givens
        .matrix(angles)
        .flat()
        .map((entry) => Math.hypot(...entry).toFixed(4))
        .sort()
        .join(),
    genomeOf(start) {
      const matrix = normalisedMatrix(start);
      requireFit(matrix.length === dimension, `it has ${matrix.length} dimensions`);
      requireFit(unitarityDefect(matrix) < 1e-4, "it is not unitary");
      requireFit(
        entries === "complex" || matrix.flat().every(([, im]) => im === 0),
        "it is complex, and the search is over real matrices",
      );
      const angles = givens.decompose(matrix);
      repair(angles);
      return angles;
    },
  };
}
