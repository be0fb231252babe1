// Detectors that weigh every hypothesis of a group.
import { range, sum } from "../../math/arrays.js";
import type { Unit } from "../constellation.js";
import { allocateRows, ROW_BYTES, ROW_CODEWORDS } from "../kernels/program.js";
import type { Address } from "../kernels/workspace.js";
import type { Detect, Receiver, Statistics } from "./contract.js";
import { bitsOf, type Group, hypothesisWeights } from "./groups.js";

/** Decides the codewords that the row `only` marks, or all of them. */
export function exhaustiveDetector(
  { space, units, decided }: Receiver,
  group: Group,
  { D, z, fill }: Statistics,
  only: Address = space.store(new Int32Array(ROW_CODEWORDS).fill(-1)),
): Detect {
  const { kernels } = space;
  const list = space.store(Int32Array.from([...D, ...z]));
  const weights = space.store(hypothesisWeights(units, group));
  const features = D.length + z.length;
  const count = 1 << group.bits;
  if (group.units.length === 1) {
    const out = decided + group.units[0] * ROW_BYTES;
    return () => {
      fill?.();
      kernels.decideGroup(out, list, features, weights, count, 0);
    };
  }
  const winners = allocateRows(space, 1);
  let shift = group.bits;
  const fields = group.units.map((unit) => {
    const bits = bitsOf(units[unit]);
    shift -= bits;
    return { out: decided + unit * ROW_BYTES, shift, bits };
  });
  return () => {
    fill?.();
    kernels.decideMarked(winners, list, features, weights, count, only);
    for (const field of fields) kernels.takeField(field.out, winners, field.shift, field.bits, only);
  };
}

/** For each hypothesis d, that of exactly −d where there is one, and else its own number. */
function mirrorsOf(units: readonly Unit[], group: Group): Int32Array {
  let mirrors = [0];
  for (const { points } of group.units.map((unit) => units[unit])) {
    const labels = new Map(points.map((point, label) => [point.join(), label]));
    const own = points.map((point) => labels.get(point.map((value) => -value).join()) ?? Number.NaN);
    mirrors = mirrors.flatMap((high) => own.map((low) => high * points.length + low));
  }
  return Int32Array.from(mirrors, (mirror, hypothesis) =>
    mirrors[mirror] === hypothesis ? mirror : hypothesis,
  );
}

/** Exact LLRs: the sum over every hypothesis. */
export function softDetector(
  { space, units, llrs }: Receiver,
  group: Group,
  { D, z, fill }: Statistics,
): Detect {
  const list = space.store(Int32Array.from([...D, ...z]));
  const weights = space.store(hypothesisWeights(units, group));
  const features = D.length + z.length;
  const mirrors = space.store(mirrorsOf(units, group));
  const scratch = space.allocate((ROW_BYTES / 2) * (features + 2 ** group.bits));
  const out = allocateRows(space, group.bits);
  const places = group.units.flatMap((unit) => {
    const first = sum(units.slice(0, unit).map(bitsOf));
    return range(bitsOf(units[unit])).map((bit) => llrs / 4 + (first + bit) * ROW_CODEWORDS);
  });
  return (noiseVariance) => {
    fill?.();
    space.kernels.softenGroup(
      out,
      list,
      features,
      weights,
      mirrors,
      D.length,
      group.bits,
      noiseVariance,
      scratch,
    );
    for (let bit = 0, from = out / 4; bit < places.length; bit++, from += ROW_CODEWORDS) {
      space.floats.copyWithin(places[bit], from, from + ROW_CODEWORDS);
    }
  };
}
