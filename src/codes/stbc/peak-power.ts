import { plus, scaled } from "../../math/complex.js";
import { tabulate } from "../../math/matrix.js";
import { convexHull, peakOfSum } from "../../math/polygon.js";
import { decibels } from "../../math/statistics.js";
import { componentMatrices, type StbcDesign, sizeOf, symbolConstellations } from "./design.js";

/** The most that any antenna sends in any slot of any codeword, in dB above an antenna's equal share of the power. */
export function antennaPaprDb(design: StbcDesign): number {
  const { antennas, slots } = sizeOf(design);
  const symbols = symbolConstellations(design);
  const matrices = componentMatrices(design, symbols);
  const corners = symbols.map(({ points }) => convexHull(points));
  const peaks = tabulate(slots, antennas, (slot, antenna) =>
    peakOfSum(
      corners.map((own, s) =>
        own.map(([re, im]) =>
          plus(scaled(matrices[2 * s][slot][antenna], re), scaled(matrices[2 * s + 1][slot][antenna], im)),
        ),
      ),
    ),
  );
  return decibels(antennas * Math.max(...peaks.flat()));
}
