import type { Random } from "../../math/random.js";

const BLOCK = 32;
const TOP = 255;
const MASSES = Float64Array.from({ length: TOP + 1 }, (_, exponent) => 2 ** (exponent - TOP));
/** The largest mass must have this exponent, so that those which were raised to exponent 0 stay negligible. */
const LEAST_TOP = 100;

type Fill = (set: (entry: number, logMass: number) => void) => void;

/** Writes each mass's exponent, where `TOP` stands for e^`logTop`. Returns the largest logarithm. */
function fillExponents(exponents: Uint8Array, logTop: number, fill: Fill): number {
  const largest = Float64Array.of(-Infinity);
  fill((entry, logMass) => {
    if (logMass > largest[0]) largest[0] = logMass;
    exponents[entry] = Math.min(TOP, Math.max(0, (logMass - logTop) * Math.LOG2E + TOP + 0.5));
  });
  return largest[0];
}

/** A distribution over many millions of entries. Each mass is rounded to a power of two, so it takes one byte. */
export class MassTable {
  private readonly exponents: Uint8Array;
  /** The mass up to the end of each block. */
  private readonly running: Float64Array;

  /** `fill` sets every entry, to a mass of at most 1. It may be called twice. */
  constructor(size: number, fill: Fill) {
    const exponents = new Uint8Array(size);
    const largest = fillExponents(exponents, 0, fill);
    if (largest * Math.LOG2E + TOP < LEAST_TOP) fillExponents(exponents, largest, fill);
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
