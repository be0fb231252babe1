// Zero forcing and MMSE: a linear estimate of each real component, and then a decision on each unit alone.
import { dot, range } from "../../math/arrays.js";
import { allocateRows, floatBits, Program, ROW_BYTES, ROW_CODEWORDS } from "../kernels/program.js";
import { inFours, VECTOR_BYTES } from "../kernels/workspace.js";
import { axesOf } from "./axes.js";
import type { Detect, Receiver } from "./contract.js";
import { exhaustiveDetector, softDetector } from "./exhaustive.js";
import { bitsOf, type Group } from "./groups.js";

/**
 * A hard decision is the point nearest to the unbiased estimate. An LLR sums over the unit's points, and takes
 * each estimate's noise and remaining interference as Gaussian, of the variance that they have on this channel.
 */
export function equalisingDetector(receiver: Receiver, group: Group, soft: boolean): Detect {
  const { space, H, received } = receiver;
  const axes = group.units.flatMap((unit) => axesOf(receiver.units[unit]).map((axis) => ({ unit, ...axis })));
  const size = axes.length;
  const used = range(H[0].length).filter((output) =>
    group.components.some((component) => H[component][output]),
  );
  const outputs = inFours(used.length);
  const zeros = allocateRows(space, 1);

  const turning = new Program();
  const columns = axes.map(({ unit, direction }) =>
    used.map((output) => {
      const terms = receiver.units[unit].components.flatMap((component, i) =>
        H[component][output] && direction[i] !== 0
          ? [[floatBits(direction[i]), H[component][output]] as const]
          : [],
      );
      if (terms.length === 0) return zeros;
      return terms.length === 1 && terms[0][0] === floatBits(1)
        ? terms[0][1]
        : turning.add(allocateRows(space, 1), terms);
    }),
  );
  const [turns, turnCount] = turning.store(space);
  const y = used.map((output) => received + output * ROW_BYTES);
  const rows = space.store(
    Int32Array.from([...columns, y].flatMap((column) => range(outputs).map((i) => column[i] ?? zeros))),
  );
  // A real output has half of the noise.
  const shifts = space.store(
    Float32Array.from(axes, ({ energy }) => (group.equaliser === "mmse" ? 0.5 / energy : 0)),
  );
  const [estimates, gains, matched] = range(3).map(() => allocateRows(space, size));
  const scratch = space.allocate(VECTOR_BYTES * (size + 3) * (outputs + inFours(size)));
  const ones = space.store(new Float32Array(ROW_CODEWORDS).fill(1));

  const deciders = group.units.map((index) => {
    const own = range(size).filter((axis) => axes[axis].unit === index);
    const points = receiver.units[index].points.map((point) =>
      own.map((axis) => dot(point, axes[axis].direction)),
    );
    const unit = { components: own, points };
    const units = receiver.units.map((other, i) => (i === index ? unit : other));
    const alone = {
      units: [index],
      components: own,
      entries: own.map((_, i) => [i, i] as const),
      bits: bitsOf(unit),
    };
    return (soft ? softDetector : exhaustiveDetector)({ ...receiver, units }, alone, {
      D: own.map((axis) => (soft ? gains + axis * ROW_BYTES : ones)),
      z: own.map((axis) => (soft ? matched : estimates) + axis * ROW_BYTES),
    });
  });
  return (noiseVariance) => {
    space.kernels.weightedSums(turns, turnCount);
    space.kernels.equalise(rows, size, outputs, shifts, noiseVariance, estimates, gains, matched, scratch);
    for (const decide of deciders) decide(noiseVariance);
  };
}
