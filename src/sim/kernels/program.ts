import type { Address, Workspace } from "./workspace.js";

/** A row holds one quantity for this many codewords: see `assembly/linear.ts`. */
export const ROW_CODEWORDS = 64;
export const ROW_BYTES = 4 * ROW_CODEWORDS;

/** Sums of products over rows, in the form that the kernels run. */
export class Program {
  private readonly words: number[] = [];
  private count = 0;

  add(out: Address, terms: readonly (readonly [factor: number, row: Address])[]): Address {
    this.words.push(out, terms.length);
    for (const term of terms) this.words.push(...term);
    this.count++;
    return out;
  }

  store(space: Workspace): readonly [Address, number] {
    return [space.store(Int32Array.from(this.words)), this.count];
  }
}

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/** A constant factor, as a program holds it. */
export function floatBits(value: number): number {
  float[0] = value;
  return bits[0];
}

export function allocateRows(space: Workspace, count: number): Address {
  return space.allocate(count * ROW_BYTES);
}
