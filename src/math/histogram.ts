import { roundOffNoise } from "./arrays.js";

/** Lines [value, weight], lowest first. */
export type Spectrum = (readonly [number, number])[];

const MOST_LINES = 4096;
const SLOTS = 4 * MOST_LINES;

/**
 * Weights by value, for many millions of positive values. Values that agree in single precision share a
 * line. When the lines grow too many, the upper half goes, and `ceiling` falls.
 */
export class Histogram {
  /** Values from here up are not counted. */
  ceiling = Infinity;
  private readonly keys = new Int32Array(SLOTS).fill(-1);
  private readonly values = new Float64Array(SLOTS);
  private readonly weights = new Float64Array(SLOTS);
  private readonly single = new Float32Array(1);
  private readonly singleBits = new Int32Array(this.single.buffer);
  private count = 0;

  add(value: number, weight: number): void {
    this.single[0] = value;
    if (this.single[0] >= this.ceiling) return;
    const key = this.singleBits[0];
    let slot = Math.imul(key, 0x9e3779b1) >>> 18;
    while (this.keys[slot] !== key && this.keys[slot] !== -1) slot = (slot + 1) % SLOTS;
    this.weights[slot] += weight;
    if (this.keys[slot] === key) return;
    this.keys[slot] = key;
    this.values[slot] = value;
    if (++this.count > MOST_LINES) this.lower(this.lines()[MOST_LINES / 2][0]);
  }

  lower(ceiling: number): void {
    const lines = this.lines();
    this.ceiling = Math.min(this.ceiling, Math.fround(ceiling));
    this.keys.fill(-1);
    this.weights.fill(0);
    this.count = 0;
    for (const [value, weight] of lines) this.add(value, weight);
  }

  lines(): Spectrum {
    const lines: Spectrum = [];
    for (let slot = 0; slot < SLOTS; slot++)
      if (this.keys[slot] !== -1) lines.push([this.values[slot], this.weights[slot]]);
    return lines.sort((a, b) => a[0] - b[0]);
  }
}

export function roundSpectrum(
  lines: Spectrum,
  change: (value: number) => number = (value) => value,
): Spectrum {
  return lines.map(([value, weight]) => [roundOffNoise(change(value)), roundOffNoise(weight)]);
}
