import { instantiate } from "../../../../common/wasm.js";
import type { CodeShape } from "./shape.js";

/** The functions of `assembly/index.ts`, where each is described. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  freeAddress(): number;
  reserve(end: number): void;
  multiplyPairs(
    matrices: number,
    slots: number,
    antennas: number,
    pairs: number,
    count: number,
    out: number,
  ): number;
  pullPairs(
    matrices: number,
    slots: number,
    antennas: number,
    pairs: number,
    count: number,
    pulls: number,
    slopes: number,
    factor: number,
  ): void;
}

export type Pair = readonly [number, number];

/** Q = MₖᴴMₗ + MₗᴴMₖ for a list of pairs of a code's matrices. Two components interfere unless their Q is zero. */
export class PairProducts {
  /** Each pair's Q by rows, with each real part before its imaginary part. */
  readonly products: Float64Array;
  /** Multiplications for `multiply` and `pull` together. */
  readonly work: number;
  private readonly kernels = instantiate<Kernels>("codes/stbc/search/error-rate");
  private readonly entries: Float64Array;
  private readonly slopes: Float64Array;
  private readonly shared: readonly [number, number, number, number, number, number];

  constructor({ components, matrixLength, slots, antennas }: CodeShape, pairs: readonly Pair[]) {
    const length = components.length * matrixLength;
    const start = this.kernels.freeAddress();
    const list = start + 16 * length + 16 * antennas ** 2 * pairs.length;
    this.kernels.reserve(list + 8 * pairs.length);
    const { buffer } = this.kernels.memory;
    this.entries = new Float64Array(buffer, start, length);
    this.slopes = new Float64Array(buffer, start + 8 * length, length);
    this.products = new Float64Array(buffer, start + 16 * length, 2 * antennas ** 2 * pairs.length);
    new Int32Array(buffer, list).set(pairs.flat());
    this.shared = [start, slots, antennas, list, pairs.length, this.products.byteOffset];
    this.work = 24 * slots * antennas ** 2 * pairs.length;
  }

  /** Fills `products`, and returns the sum of their squared norms. */
  multiply(entries: Float64Array): number {
    this.entries.set(entries);
    return this.kernels.multiplyPairs(...this.shared);
  }

  /** With a Hermitian W in the place of each Q, adds `factor` times the gradient of Σ tr(WQ) to `gradient`. */
  pull(gradient: Float64Array, factor: number): void {
    this.slopes.set(gradient);
    this.kernels.pullPairs(...this.shared, this.slopes.byteOffset, 2 * factor);
    gradient.set(this.slopes);
  }
}
