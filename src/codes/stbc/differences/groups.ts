import { connectedGroups } from "../../../math/arrays.js";
import { energy } from "../../../math/complex.js";
import { addScaled, adjoint, type Matrix, product, squaredNorm } from "../../../math/matrix.js";
import type { Unit } from "../../../sim/constellation.js";

/** Interference below this fraction of the signal counts as none. */
const NEGLIGIBLE = 1e-6;

/** Whether CᴴD + DᴴC is other than zero. */
function interfere(c: Matrix, d: Matrix): boolean {
  const cross = product(adjoint(c), d);
  const floor = (NEGLIGIBLE / cross.length) ** 2 * squaredNorm(c) * squaredNorm(d);
  return addScaled(cross, adjoint(cross), 1).some((row) => row.some((entry) => energy(entry) > floor));
}

/** The units whose matrices interfere, directly or through others. `matrices` has one for each component. */
export function interferingUnits(matrices: readonly Matrix[], units: readonly Unit[]): Unit[][] {
  const own = units.map(({ components }) => components.map((component) => matrices[component]));
  const groups = connectedGroups(units.length, (a, b) =>
    own[a].some((c) => own[b].some((d) => interfere(c, d))),
  );
  return groups.map((group) => group.map((index) => units[index]));
}
