import { InputError } from "../../common/errors.js";
import { range, sum } from "../../math/arrays.js";
import type { Unit } from "../constellation.js";
import { interferes, interferingGroups, type LinearModel } from "../linear/model.js";

export const LINEAR_DETECTORS = ["ml", "decoupled"] as const;
export type LinearDetector = (typeof LINEAR_DETECTORS)[number];

/** Up to this many bits, near ties are settled by trying every hypothesis, and past it by the sphere decoder. */
const MOST_EXHAUSTIVE_BITS = 8;
/** Up to this many terms in all its metrics, trying every hypothesis on SIMD lanes beats a search of the tree. */
const MOST_EXHAUSTIVE_TERMS = 1000;
const MOST_SOFT_BITS = 16;

/** Units that are decided together. */
export interface Group {
  readonly units: readonly number[];
  readonly components: readonly number[];
  /** The entries of D that its metric dᵀDd − 2zᵀd uses, as indices into `components`, from the upper triangle. */
  readonly entries: readonly (readonly [number, number])[];
  readonly bits: number;
}

export function bitsOf(unit: Unit): number {
  return Math.log2(unit.points.length);
}

/** ML keeps every entry of D that is not zero. The decoupled detector keeps only the diagonal. */
export function detectionGroups(model: LinearModel, detector: LinearDetector): Group[] {
  const groups =
    detector === "ml" ? interferingGroups(model) : range(model.units.length).map((unit) => [unit]);
  return groups.map((units) => {
    const components = units.flatMap((unit) => model.units[unit].components);
    const entries = components.flatMap((first, i) =>
      components.flatMap((second, j) =>
        i === j || (i < j && detector === "ml" && interferes(model, first, second)) ? [[i, j] as const] : [],
      ),
    );
    return { units, components, entries, bits: sum(units.map((unit) => bitsOf(model.units[unit]))) };
  });
}

export function usesSphere(group: Group): boolean {
  return group.units.length > 1 && group.bits > MOST_EXHAUSTIVE_BITS;
}

export function usesTree(group: Group): boolean {
  const terms = 2 ** group.bits * (group.entries.length + group.components.length);
  return usesSphere(group) || (group.units.length > 1 && terms > MOST_EXHAUSTIVE_TERMS);
}

export function checkSoftOutput(groups: readonly Group[]): void {
  const bits = Math.max(...groups.map((group) => group.bits));
  if (bits > MOST_SOFT_BITS) {
    throw new InputError(
      `exact soft output would sum over 2^${bits} hypotheses, and the limit is 2^${MOST_SOFT_BITS}; use the decoupled detector or a smaller constellation`,
      ["detector"],
    );
  }
}

/** For each hypothesis (the units' labels, first unit highest), the weights of the entries of D and then of z. */
export function hypothesisWeights(units: readonly Unit[], group: Group): Float32Array {
  const features = group.entries.length + group.components.length;
  const weights = new Float32Array(features << group.bits);
  for (let hypothesis = 0; hypothesis < 1 << group.bits; hypothesis++) {
    let shift = group.bits;
    const d = group.units.flatMap((index) => {
      const unit = units[index];
      shift -= bitsOf(unit);
      return unit.points[(hypothesis >> shift) & (unit.points.length - 1)];
    });
    const quadratic = group.entries.map(([i, j]) => (i === j ? 1 : 2) * d[i] * d[j]);
    weights.set([...quadratic, ...d.map((value) => -2 * value)], hypothesis * features);
  }
  return weights;
}

/** A rough time for one codeword, from the operations that it needs. */
export function estimateNanoseconds(model: LinearModel, groups: readonly Group[], soft: boolean): number {
  const entries = sum(
    model.responses.flatMap((column) => column.map((terms) => terms.length && terms.length + 3)),
  );
  const detection = groups.map((group) =>
    usesSphere(group) && !soft
      ? group.components.length ** 2 * 10 + 5 * 2 ** Math.min(group.bits / 2, 20)
      : 2 ** group.bits * (group.entries.length + group.components.length + (soft ? 20 : 3)) * 0.1,
  );
  return 4 * (model.fades + model.outputs) + 0.1 * entries + sum(detection);
}
