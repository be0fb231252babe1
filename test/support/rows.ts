// One row of codewords on the kernels, and each codeword's real model y = Hd + n in plain numbers.
import { stbcModel } from "../../src/codes/stbc/link/link.js";
import { Random } from "../../src/math/random.js";
import { detectionGroups } from "../../src/sim/detectors/groups.js";
import { lazyRows } from "../../src/sim/linear/rows.js";
import { total, upTo } from "./plain.js";

/** A code with no structure: every entry is a complex Gaussian. */
export function denseCode(symbols, antennas, slots, seed = 1) {
  const random = Random.fromSeed(seed);
  const matrices = () =>
    upTo(symbols).map(() =>
      upTo(slots).map(() => upTo(antennas).map(() => [random.normal(), random.normal()])),
    );
  return { kind: "stbc", A: matrices(), B: matrices() };
}

export function sendRow(
  design,
  options,
  { detector = "ml", soft = false, noiseVariance, seed = 1, beforeDetection = undefined },
) {
  const model = stbcModel(design, options);
  const rows = lazyRows(model, detectionGroups(model, detector), soft)();
  const { space } = rows;
  space.seed(Random.fromSeed(seed));
  space.kernels.fillBits(rows.labels, 16 * model.units.length);
  space.kernels.fillGaussian(rows.fades, 16 * model.fades, 1);
  space.kernels.fillGaussian(rows.noise, 16 * model.outputs, noiseVariance);
  rows.respond();
  rows.transmit();
  beforeDetection?.(rows);
  rows.detect(noiseVariance);
  const read = (values, address, count, lane) =>
    upTo(count).map((row) => values[address / 4 + 64 * row + lane]);
  const bits = total(model.units.map(({ points }) => Math.log2(points.length)));
  function codeword(lane) {
    const fades = read(space.floats, rows.fades, 2 * model.fades, lane);
    return {
      /** By columns. */
      H: model.responses.map((column) =>
        column.map((terms) => total(terms.map(({ fade, weight }) => weight * fades[fade]))),
      ),
      y: read(space.floats, rows.received, 2 * model.outputs, lane),
      decided: read(space.integers, rows.decided, model.units.length, lane),
      llrs: soft ? read(space.floats, rows.llrs, bits, lane) : [],
    };
  }
  return { model, rows, codeword };
}
