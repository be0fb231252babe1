// The plan by which `assembly/gram.ts` finds a group's D and z. In a code with algebraic structure most entries
// of D are zero, or the same sum as another but for its sign, and only the distinct ones are computed.
import { range } from "../../math/arrays.js";
import { ROW_BYTES } from "../kernels/program.js";
import { type Address, VECTOR_BYTES } from "../kernels/workspace.js";
import type { Receiver } from "./contract.js";
import type { Group } from "./groups.js";

const JOB_PRODUCTS = 4;
const JOB_BYTES = 2 * JOB_PRODUCTS * VECTOR_BYTES;

/** Names the products that the dot product of two columns sums, times `sign`, whatever their order. */
function sumKey(
  first: readonly Address[],
  second: readonly Address[],
  sign: number,
  opposites: Receiver["opposites"],
): string {
  const terms: number[] = [];
  for (const [output, row] of first.entries()) {
    const other = second[output];
    if (!row || !other) continue;
    const a = Math.min(row, opposites.get(row) ?? row);
    const b = Math.min(other, opposites.get(other) ?? other);
    // Rows start on multiples of 64 below 2³², so two of them fit in a double.
    const name = Math.min(a, b) * 2 ** 20 + Math.max(a, b) / 64;
    terms.push((a === row) === (b === other) ? sign * name : -sign * name);
  }
  return Float64Array.from(terms).sort().join();
}

/** `roundings` bounds how far an entry can lie from its own sum by `productSums`, in roundings of √(DᵢᵢDⱼⱼ). */
export function layOutGram(
  { space, H, opposites, received }: Receiver,
  group: Group,
  zeros: Address,
): { address: Address; roundings: number } {
  const size = group.components.length;
  const width = size + 4;
  const columns = group.components.map((component) => H[component]);
  const used = range(H[0].length).filter((output) => columns.some((column) => column[output]));
  const outputs = Math.max(2, used.length + (used.length % 2));
  const rows = [...columns, range(H[0].length).map((output) => received + output * ROW_BYTES)].flatMap(
    (column) => range(outputs).map((index) => column[used[index]] || zeros),
  );

  const jobs: number[][] = [];
  /** Gives the product's offset among the jobs' results. */
  function request(first: number, second: number): number {
    if (jobs.at(-1)?.[0] !== first || jobs[jobs.length - 1].length > JOB_PRODUCTS) jobs.push([first]);
    const place = jobs[jobs.length - 1].push(second) - 2;
    return (jobs.length - 1) * JOB_BYTES + place * VECTOR_BYTES;
  }
  const known = new Map<string, number>();
  const offsets = new Map<number, number>();
  let isShared = false;
  for (const [i, j] of group.entries) {
    const key = sumKey(columns[i], columns[j], 1, opposites);
    let offset = known.get(key);
    isShared ||= offset !== undefined;
    if (offset === undefined) {
      offset = request(i, j);
      known.set(sumKey(columns[i], columns[j], -1, opposites), offset + JOB_BYTES / 2).set(key, offset);
    }
    offsets.set(i * width + j, offset);
  }
  for (const i of range(size)) offsets.set(i * width + size, request(size, i));

  const products = space.allocate(jobs.length * JOB_BYTES);
  const entries = new Int32Array((size + 1) * width).fill(zeros);
  for (const [at, offset] of offsets) entries[at] = products + offset;
  const starts = range(Math.ceil(size / 2)).map((pair) =>
    Math.min(...group.entries.flatMap(([i, j]) => (j >> 1 === pair ? [i] : []))),
  );
  const jobWords = jobs.flatMap((job) =>
    range(1 + JOB_PRODUCTS).map((at) => (job[at] ?? job[0]) * outputs * VECTOR_BYTES),
  );
  const store = (words: ArrayLike<number>): Address => space.store(Int32Array.from(words));
  const copies = space.allocate(4 * rows.length * VECTOR_BYTES);
  return {
    address: store([
      size,
      outputs,
      store(rows),
      copies,
      store(jobWords),
      jobs.length,
      products,
      store(entries),
      store(starts),
    ]),
    roundings: isShared ? 2 * outputs : 0,
  };
}
