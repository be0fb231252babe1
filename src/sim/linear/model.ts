import { connectedGroups } from "../../math/arrays.js";
import type { Unit } from "../constellation.js";

/** `weight` times one real fade. Fade f has its real part at f and its imaginary part at f + fades. */
export interface Term {
  readonly fade: number;
  readonly weight: number;
}

/** A link whose real outputs are y = Hd + n, with H linear in the fading gains. */
export interface LinearModel {
  /** Complex gains a codeword. */
  readonly fades: number;
  /** Complex outputs a codeword. Output t has its real part at t and its imaginary part at t + outputs. */
  readonly outputs: number;
  /** `responses[component][output]` lists the terms of that entry of H. */
  readonly responses: readonly (readonly (readonly Term[])[])[];
  readonly units: readonly Unit[];
}

/** A path from one real component through one fade to one output, with a complex gain. */
export interface Path {
  readonly component: number;
  readonly fade: number;
  readonly output: number;
  readonly gain: readonly [number, number];
}

export function buildModel(
  fades: number,
  outputs: number,
  units: readonly Unit[],
  paths: Iterable<Path>,
): LinearModel {
  const components = 1 + Math.max(...units.flatMap((unit) => unit.components));
  const responses = Array.from({ length: components }, () =>
    Array.from({ length: 2 * outputs }, (): Term[] => []),
  );
  for (const { component, fade, output, gain } of paths) {
    const add = (to: number, from: number, weight: number): void => {
      if (weight !== 0) responses[component]?.[to].push({ fade: from, weight });
    };
    add(output, fade, gain[0]);
    add(output, fade + fades, -gain[1]);
    add(output + outputs, fade, gain[1]);
    add(output + outputs, fade + fades, gain[0]);
  }
  return { fades, outputs, responses, units };
}

/** Interference below this fraction of the signal is lost in single precision anyway. */
const NEGLIGIBLE = 1e-6;

/** Whether the entry of D = HᵀH for two components is other than zero, for some fading. */
export function interferes({ responses, fades }: LinearModel, first: number, second: number): boolean {
  // The entry is a quadratic form in the fades, and vanishes only where all its coefficients do.
  const form = new Map<number, number>();
  let size = 0;
  responses[first].forEach((terms, output) => {
    for (const a of terms) {
      for (const b of responses[second][output]) {
        const key = Math.min(a.fade, b.fade) * 2 * fades + Math.max(a.fade, b.fade);
        form.set(key, (form.get(key) ?? 0) + a.weight * b.weight);
      }
    }
    for (const { weight } of [...terms, ...responses[second][output]]) size = Math.max(size, weight * weight);
  });
  return [...form.values()].some((coefficient) => Math.abs(coefficient) > NEGLIGIBLE * size);
}

/** The units that exact ML must decide together, by index. */
export function interferingGroups(model: LinearModel): number[][] {
  const { units } = model;
  return connectedGroups(units.length, (a, b) =>
    units[a].components.some((first) =>
      units[b].components.some((second) => interferes(model, first, second)),
    ),
  );
}
