import type { Random } from "../../math/random.js";

const BLOCK = 32;
/** The exponent of the reference mass. */
const MIDDLE = 128;
const MASSES = Float64Array.from({ length: 256 }, (_, exponent) => 2 ** (exponent - MIDDLE));

/** A distribution over many millions of entries. Each mass is rounded to a power of two, so it takes one byte. */
export class MassTable {
  private readonly exponents: Uint8Array;
  /** The mass up to the end of each block. */
  private readonly running: Float64Array;

  /** `fill` sets every entry. Masses are kept within 2^±127 of the one whose logarithm is `logReference`. */
  constructor(
    size: number,
    logReference: number,
    fill: (set: (entry: number, logMass: number) => void) => void,
  ) {
    const exponents = new Uint8Array(size);
    fill((entry, logMass) => {
      exponents[entry] = Math.min(255, Math.max(0, (logMass - logReference) * Math.LOG2E + MIDDLE + 0.5));
    });
    this.exponents = exponents;
    this.running = new Float64Array(Math.ceil(size / BLOCK));
    for (let entry = 0, total = 0; entry < size; entry++) {
      total += MASSES[exponents[entry]];
      this.running[Math.floor(entry / BLOCK)] = total;
    }
  }

  chance(entry: number): number {
    return MASSES[this.exponents[entry]] / this.running[this.running.length - 1];
  }

  draw(random: Random): number {
    const { running, exponents } = this;
    const target = (random.uniform() + random.uniform() * 2 ** -32) * running[running.length - 1];
    let low = 0;
    for (let high = running.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (running[middle] > target) high = middle;
      else low = middle + 1;
    }
    const last = Math.min(exponents.length, (low + 1) * BLOCK) - 1;
    let entry = low * BLOCK;
    for (let total = low > 0 ? running[low - 1] : 0; entry < last; entry++) {
      total += MASSES[exponents[entry]];
      if (total > target) break;
    }
    return entry;
  }
}
