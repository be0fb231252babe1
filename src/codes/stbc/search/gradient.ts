import { instantiate } from "../../../common/wasm.js";
import { range } from "../../../math/arrays.js";
import { type CostCoefficients, costOf } from "./coefficients.js";

/** The functions of `assembly/gradient.ts`, where each is described. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  prepareGradient(columns: number, slots: number): number;
  fillGram(): void;
  fillGradient(): void;
}

/** Returns a function that gives the cost of `count` unit columns, end to end, and writes its gradient by their entries. */
export function costGradient(
  count: number,
  slots: number,
): (coefficients: CostCoefficients, columns: Float64Array, gradient: Float64Array) => number {
  const kernels = instantiate<Kernels>("codes/stbc/search");
  const start = kernels.prepareGradient(count, slots);
  const memory = new Float64Array(kernels.memory.buffer, start);
  const length = count * slots;
  const gram = { table: memory.subarray(2 * length), stride: count };
  const slopes = gram.table.subarray(count * count);
  const ids = Int32Array.from(range(count));
  return (coefficients, columns, gradient) => {
    for (let column = 0, at = 0; column < count; column++)
      for (let place = column; place < length; place += count) memory[place] = columns[at++];
    kernels.fillGram();
    const cost = costOf(coefficients, gram, ids, slopes);
    kernels.fillGradient();
    for (let column = 0, at = 0; column < count; column++)
      for (let place = column; place < length; place += count) gradient[at++] = memory[length + place];
    return cost;
  };
}
