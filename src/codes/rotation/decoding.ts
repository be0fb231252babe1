import { type Complex, times } from "../../math/complex.js";
import { type Matrix, tabulate } from "../../math/matrix.js";
import { type Constellation, namedConstellation, unitsOf } from "../../sim/constellation.js";
import { type DecodingCost, linearDecodingCost } from "../../sim/detectors/cost.js";
import { findEqualCodewords } from "../../sim/linear/collisions.js";
import type { LinkOptions } from "../../sim/link.js";
import { normalisedMatrix, type RotationDesign } from "./design.js";

/** As a space-time code: each channel is an antenna with a slot of its own, so each component has a diagonal matrix. */
function asLinearCode(design: RotationDesign, { modulation }: LinkOptions): [Matrix[], Constellation] {
  const axes: Complex[] = [
    [1, 0],
    [0, 1],
  ];
  const matrices = normalisedMatrix(design).flatMap((row) =>
    axes.map((axis) => tabulate(row.length, row.length, (i, k) => times(row[i], i === k ? axis : [0, 0]))),
  );
  return [matrices, namedConstellation(modulation ?? design.constellation)];
}

export function rotationDecodingCost(design: RotationDesign, link: LinkOptions): DecodingCost {
  return linearDecodingCost(...asLinearCode(design, link), (link.detector ?? "ml").toLowerCase() === "ml");
}

export function rotationHasEqualCodewords(design: RotationDesign, link: LinkOptions): boolean | undefined {
  const [matrices, constellation] = asLinearCode(design, link);
  return findEqualCodewords(matrices, unitsOf(design.matrix.map(() => constellation)));
}
