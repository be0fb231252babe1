import type { Random } from "../../math/random.js";
import { type Address, type Kernels, LANES, sharedWorkspace, VECTOR_BYTES } from "./workspace.js";

/** Complex values, as all the real parts and all the imaginary parts. */
export interface Signal {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

export function createSignal(length: number): Signal {
  return { re: new Float32Array(length), im: new Float32Array(length) };
}

/** Writes `vectors` vectors of real parts at `out`, and then as many of imaginary parts. */
export type ComplexSource = (kernels: Kernels, out: Address, vectors: number) => void;

export function gaussianSource(power: number): ComplexSource {
  return (kernels, out, vectors) => kernels.fillGaussian(out, vectors, power);
}

const workspace = sharedWorkspace();
/** Draws are made in pieces that stay in the first cache. */
const PIECE = 1024;

function seededScratch(random: Random): Address {
  const space = workspace();
  space.seed(random);
  return space.claim(workspace, () => space.allocate((2 * PIECE * VECTOR_BYTES) / LANES));
}

/** Fills a signal from the kernels. */
export function drawSignal(out: Signal, source: ComplexSource, random: Random): void {
  const scratch = seededScratch(random);
  const { kernels, floats } = workspace();
  for (let done = 0; done < out.re.length; done += PIECE) {
    const count = Math.min(PIECE, out.re.length - done);
    const vectors = Math.ceil(count / LANES);
    source(kernels, scratch, vectors);
    const imaginary = scratch / 4 + vectors * LANES;
    out.re.set(floats.subarray(scratch / 4, scratch / 4 + count), done);
    out.im.set(floats.subarray(imaginary, imaginary + count), done);
  }
}

/** Fills `bits` with random zeros and ones. */
export function drawBits(bits: Uint8Array, random: Random): void {
  for (let start = 0; start < bits.length; start += 32) {
    let word = random.int32();
    const end = Math.min(bits.length, start + 32);
    for (let i = start; i < end; i++, word >>= 1) bits[i] = word & 1;
  }
}
