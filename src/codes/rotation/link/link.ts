import { InputError } from "../../../common/errors.js";
import { chooseName } from "../../../common/spelling.js";
import { energy, times } from "../../../math/complex.js";
import { unitarityDefect } from "../../../math/matrix.js";
import { meanOf, namedConstellation, rotated, unitsOf } from "../../../sim/constellation.js";
import { LINEAR_DETECTORS } from "../../../sim/detectors/groups.js";
import { withImportance } from "../../../sim/importance/sampler.js";
import { spreadImportance } from "../../../sim/importance/spread.js";
import { linearModem } from "../../../sim/linear/modem.js";
import type { Link, LinkOptions } from "../../../sim/link.js";
import { modemLink, PAPER_FRAME_LENGTH } from "../../../sim/modem.js";
import { normalisedMatrix, type RotationDesign } from "../design.js";

export function bitsPerSymbol(constellation: string): number {
  return namedConstellation(constellation).bits;
}

export function rotationLink(design: RotationDesign, options: LinkOptions): Link {
  const matrix = normalisedMatrix(design);
  const constellation = rotated(
    namedConstellation(options.modulation ?? design.constellation),
    options.rotation ?? 0,
  );
  if (energy(meanOf(constellation)) > 1e-4 && unitarityDefect(matrix) > 1e-4)
    throw new InputError(
      "must have the mean 0, since the matrix is not unitary and would change the energy",
      ["modulation"],
    );
  const paths = matrix.flatMap((row, symbol) =>
    row.flatMap((gain, output) => [
      { component: 2 * symbol, output, gain },
      { component: 2 * symbol + 1, output, gain: times(gain, [0, 1]) },
    ]),
  );
  const detector = chooseName("detector", options.detector ?? "ml", LINEAR_DETECTORS, ["detector"]);
  const units = unitsOf(matrix.map(() => constellation));
  const modem = linearModem(matrix.length, units, paths, detector);
  const link = modemLink(modem, options, { modulation: constellation.name, detector }, PAPER_FRAME_LENGTH);
  return withImportance(link, () => spreadImportance(link, { modem, units, paths, detector }, options));
}
