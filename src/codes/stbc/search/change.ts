import { instantiate } from "../../../common/wasm.js";
import type { Genome } from "../../../engine/problem.js";
import type { CostCoefficients, Gram } from "./coefficients.js";

/** The functions of `assembly/change.ts`, where each is described. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  prepareChanges(matrices: number, antennas: number, values: number): number;
  change(): number;
}

/**
 * Returns a function that gives the cost of `genome` less that of `similar`, in a time that grows with the columns
 * in which they differ. A gene is the number of a column in `gram`, whose entries must be small whole numbers.
 */
export function costChange(
  coefficients: CostCoefficients,
  gram: Gram,
): (genome: Genome, similar: Genome) => number {
  const { matrices, antennas, own, pair, sign, trace } = coefficients;
  const kernels = instantiate<Kernels>("codes/stbc/search");
  const start = kernels.prepareChanges(matrices, antennas, gram.stride);
  const { buffer } = kernels.memory;
  const room = 4 * Math.ceil((matrices * antennas) / 4);
  const codes = new Int32Array(buffer, start, 2 * room);
  const terms = new Float64Array(buffer, start + codes.byteLength, 3 * pair.length);
  for (let at = 0; at < pair.length; at++)
    terms.set([at % (matrices + 1) === 0 ? own : pair[at], sign[at], trace[at]], 3 * at);
  new Int8Array(buffer, terms.byteOffset + terms.byteLength).set(gram.table);
  return (genome, similar) => {
    codes.set(similar);
    codes.set(genome, room);
    return kernels.change();
  };
}
