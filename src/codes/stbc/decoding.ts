import { phasor } from "../../math/complex.js";
import { addScaled, type Matrix } from "../../math/matrix.js";
import { type Constellation, namedConstellation, unitsOf } from "../../sim/constellation.js";
import { type DecodingCost, linearDecodingCost } from "../../sim/detectors/cost.js";
import { findEqualCodewords } from "../../sim/linear/collisions.js";
import type { LinkOptions } from "../../sim/link.js";
import { componentMatrices, DEFAULT_CONSTELLATION, type StbcDesign, symbolConstellations } from "./design.js";

export function constellationOn(design: StbcDesign, { modulation }: LinkOptions): Constellation {
  return namedConstellation(modulation ?? design.constellation ?? DEFAULT_CONSTELLATION);
}

/** The matrices of the components before the symbols are turned, so that a turned QAM symbol still has two axes. */
function turnedMatrices(design: StbcDesign, { modulation, rotation }: LinkOptions): Matrix[] {
  const matrices = componentMatrices(design, symbolConstellations(design, modulation, rotation));
  return design.A.flatMap((_, s) => {
    const [cos, sin] = phasor(((rotation ?? design.rotation?.[s] ?? 0) * Math.PI) / 180);
    const [real, imaginary] = matrices.slice(2 * s);
    const mix = (x: number, y: number): Matrix => addScaled(addScaled(real, real, x - 1), imaginary, y);
    return [mix(cos, sin), mix(-sin, cos)];
  });
}

export function stbcDecodingCost(design: StbcDesign, link: LinkOptions): DecodingCost {
  const isMl = (link.detector ?? "ml").toLowerCase() === "ml";
  return linearDecodingCost(turnedMatrices(design, link), constellationOn(design, link), isMl);
}

export function stbcHasEqualCodewords(design: StbcDesign, link: LinkOptions): boolean | undefined {
  const constellation = constellationOn(design, link);
  return findEqualCodewords(turnedMatrices(design, link), unitsOf(design.A.map(() => constellation)));
}
