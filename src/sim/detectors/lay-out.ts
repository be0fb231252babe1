import { allocateRows, Program, ROW_BYTES } from "../kernels/program.js";
import type { Address } from "../kernels/workspace.js";
import type { Detect, Receiver, Statistics } from "./contract.js";
import { equalisingDetector } from "./equaliser.js";
import { exhaustiveDetector, softDetector } from "./exhaustive.js";
import { type Group, usesTree } from "./groups.js";
import { treeDetector } from "./tree.js";

/** D = HᵀH and z = Hᵀy. */
function layOutStatistics({ space, H, received }: Receiver, group: Group): Statistics {
  const program = new Program();
  const correlate = (first: readonly Address[], second: readonly Address[]): Address =>
    program.add(
      allocateRows(space, 1),
      first.flatMap((row, output) => (row && second[output] ? [[row, second[output]] as const] : [])),
    );
  const columns = group.components.map((component) => H[component]);
  const y = columns[0].map((_, output) => received + output * ROW_BYTES);
  const D = group.entries.map(([i, j]) => correlate(columns[i], columns[j]));
  const z = columns.map((column) => correlate(column, y));
  const [address, count] = program.store(space);
  return { D, z, fill: () => space.kernels.productSums(address, count) };
}

/** Chooses a group's detector, and lays it out in the kernels' memory. */
export function layOutDetector(receiver: Receiver, group: Group, soft: boolean): Detect {
  if (group.equaliser) return equalisingDetector(receiver, group, soft);
  const hardDetector = usesTree(group) ? treeDetector : exhaustiveDetector;
  return (soft ? softDetector : hardDetector)(receiver, group, layOutStatistics(receiver, group));
}
