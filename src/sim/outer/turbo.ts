import { range } from "../../math/arrays.js";
import { type Address, LANES, sharedWorkspace, VECTOR_BYTES, type Workspace } from "../kernels/workspace.js";
import { umtsInterleaver } from "./umts-interleaver.js";

export interface TurboSettings {
  /** Information bits. */
  readonly k: number;
  readonly rate: "1/3" | "1/2";
  readonly decoder: "log-map" | "max-log";
  readonly iterations: number;
}

const TAIL = 3;

interface Layout {
  /** The channel's LLRs, a vector for each position of the codeword before puncturing. */
  readonly llrs: Address;
  readonly extrinsic: Address;
  readonly posterior: Address;
  readonly betas: Address;
  readonly orders: readonly Address[];
}

const workspace = sharedWorkspace();

/**
 * The UMTS turbo code (3GPP TS 25.212, 4.2.3.2). Before puncturing, a codeword is laid out as the K bits,
 * the inputs of the first tail and of the second, the first encoder's K + 3 parity bits, and the second's.
 */
export class TurboCode {
  /** The position of each bit that is sent, in the standard's order. */
  readonly sent: Int32Array;
  /** For each encoder, the position of its input at each step. */
  private readonly inputs: readonly Int32Array[];
  private readonly parityStarts: readonly number[];
  readonly positions: number;

  constructor(readonly settings: TurboSettings) {
    const { k, rate } = settings;
    this.inputs = [range(k), umtsInterleaver(k)].map((order, encoder) =>
      Int32Array.from([...order, ...range(TAIL).map((step) => k + encoder * TAIL + step)]),
    );
    const parity = [k + 2 * TAIL, 2 * k + 3 * TAIL];
    this.parityStarts = parity;
    this.positions = 3 * k + 4 * TAIL;
    // The standard has no rate 1/2. Here the two encoders' parity bits alternate, and the tails stay whole.
    const body = range(k).flatMap((i) =>
      rate === "1/3" ? [i, parity[0] + i, parity[1] + i] : [i, parity[i % 2] + i],
    );
    const tails = [0, 1].flatMap((encoder) =>
      range(TAIL).flatMap((step) => [this.inputs[encoder][k + step], parity[encoder] + k + step]),
    );
    this.sent = Int32Array.from([...body, ...tails]);
  }

  /** Completes a codeword whose first K bits are in place. Each bit of a byte may carry its own frame. */
  encode(codeword: Uint8Array): void {
    const { k } = this.settings;
    this.inputs.forEach((input, encoder) => {
      const parity = this.parityStarts[encoder];
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      for (let step = 0; step < k + TAIL; step++) {
        if (step >= k) codeword[input[step]] = s2 ^ s3;
        const fed = codeword[input[step]] ^ s2 ^ s3;
        codeword[parity + step] = fed ^ s1 ^ s3;
        s3 = s2;
        s2 = s1;
        s1 = fed;
      }
    });
  }

  /** Where to put the LLRs of four frames, at [4 · position + frame]. Punctured positions hold 0. */
  channelLlrs(): Float32Array {
    const { llrs } = this.layout();
    return workspace().floats.subarray(llrs / 4, llrs / 4 + LANES * this.positions);
  }

  /** Decodes four frames with every iteration, and returns the LLRs of their K bits at [4 · bit + frame]. */
  decode(): Float32Array {
    const { k, iterations, decoder } = this.settings;
    const { llrs, extrinsic, posterior, betas, orders } = this.layout();
    const { kernels, floats } = workspace();
    floats.fill(0, extrinsic / 4, extrinsic / 4 + LANES * k);
    for (let pass = 0; pass < 2 * iterations; pass++) {
      const parity = llrs + this.parityStarts[pass % 2] * VECTOR_BYTES;
      const out = pass === 2 * iterations - 1 ? posterior : 0;
      kernels.turboPass(
        k + TAIL,
        orders[pass % 2],
        llrs,
        parity,
        extrinsic,
        out,
        betas,
        decoder === "log-map",
      );
    }
    return floats.subarray(posterior / 4, posterior / 4 + LANES * k);
  }

  private layout(): Layout {
    const space: Workspace = workspace();
    const { k } = this.settings;
    return space.claim(this, () => ({
      llrs: space.allocate(this.positions * VECTOR_BYTES),
      extrinsic: space.allocate((k + 2 * TAIL) * VECTOR_BYTES),
      posterior: space.allocate(k * VECTOR_BYTES),
      betas: space.allocate((k + TAIL) * 8 * VECTOR_BYTES),
      orders: this.inputs.map((input) => space.store(input.map((position) => position * VECTOR_BYTES))),
    }));
  }
}
