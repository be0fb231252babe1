import { type DispersionCode, dispersionLink, dispersionModel } from "../../../sim/linear/dispersion.js";
import type { LinearModel } from "../../../sim/linear/model.js";
import type { Link, LinkOptions } from "../../../sim/link.js";
import { componentMatrices, type StbcDesign, symbolConstellations } from "../design.js";

function codeOf(design: StbcDesign, { modulation, rotation }: LinkOptions): DispersionCode {
  const symbols = symbolConstellations(design, modulation, rotation);
  return { symbols, matrices: componentMatrices(design, symbols) };
}

export function stbcModel(design: StbcDesign, options: LinkOptions): LinearModel {
  return dispersionModel(codeOf(design, options), options.receivers ?? 1);
}

export function stbcLink(design: StbcDesign, options: LinkOptions): Link {
  return dispersionLink(codeOf(design, options), options);
}
