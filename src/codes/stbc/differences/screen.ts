// The tables of `assembly/`, which clears most differences in single precision, and leaves the rest to double.
import { instantiate } from "../../../common/wasm.js";
import { dot, range } from "../../../math/arrays.js";
import { Random } from "../../../math/random.js";
import { addChange, type Mover } from "./movers.js";
import type { Shape } from "./rank.js";

interface Kernels {
  readonly memory: WebAssembly.Memory;
  start(): number;
  prepare(order: number, chunks: number, end: number): void;
  addTable(out: number, from: number, step: number, factor: number, rank: number): void;
  screen(table: number, common: number, rank: number, bar: number, work: number, suspects: number): number;
}

let kernels: Kernels | undefined;

export const CHUNK = 16;
const UNIT_ROUNDOFF = 2 ** -24;

/** A difference in the units that the screen runs through. */
export interface Tail {
  readonly matrix: Float64Array;
  /** The sum of the energies of its units' parts. */
  readonly energy: number;
}

function tailsOf(movers: readonly Mover[], size: number): Tail[] {
  let tails: Tail[] = [{ matrix: new Float64Array(size), energy: 0 }];
  for (const { matrices, changes } of movers) {
    tails = tails.flatMap((tail) => [
      tail,
      ...changes.map((change) => {
        const matrix = new Float64Array(size);
        return { matrix, energy: tail.energy + addChange(matrix, tail.matrix, matrices, change) };
      }),
    ]);
  }
  return tails;
}

/**
 * Multiplies by a fixed unitary matrix, a product of reflections, which keeps ranks and determinants. After it,
 * a sparse Δ of rank r has its first r columns independent, as the screen needs.
 */
function mixer({ columns }: Shape): (matrix: Float64Array) => Float64Array {
  const random = Random.fromSeed(0, "mixing of columns");
  const normals = range(columns).map(() => range(2 * columns).map(() => random.normal()));
  return (matrix) => {
    const mixed = matrix.slice();
    for (const normal of normals) {
      const scale = 2 / dot(normal, normal);
      for (let row = 0; row < mixed.length; row += normal.length) {
        let re = 0;
        let im = 0;
        for (let i = 0; i < normal.length; i += 2) {
          re += mixed[row + i] * normal[i] + mixed[row + i + 1] * normal[i + 1];
          im += mixed[row + i + 1] * normal[i] - mixed[row + i] * normal[i + 1];
        }
        for (let i = 0; i < normal.length; i += 2) {
          mixed[row + i] -= scale * (re * normal[i] - im * normal[i + 1]);
          mixed[row + i + 1] -= scale * (re * normal[i + 1] + im * normal[i]);
        }
      }
    }
    return mixed;
  };
}

/** Adds the leading block of CᴴD to `out`, in the kernel's order. */
function addProduct(
  out: Float64Array,
  c: Float64Array,
  d: Float64Array,
  columns: number,
  order: number,
): void {
  for (let j = 0; j < order; j++) {
    for (let i = 0; i <= j; i++) {
      let re = 0;
      let im = 0;
      for (let left = 2 * i, right = 2 * j; left < c.length; left += 2 * columns, right += 2 * columns) {
        re += c[left] * d[right] + c[left + 1] * d[right + 1];
        im += c[left] * d[right + 1] - c[left + 1] * d[right];
      }
      out[j * j + 2 * i] += re;
      if (i < j) out[j * j + 2 * i + 1] += im;
    }
  }
}

/**
 * Screens S + B for every tail B, where S is a sum of changes of the `outer` units. ΔᴴΔ is SᴴS, plus a table of
 * BᴴB + SᴴB + BᴴS that is linear in S, and so costs one addition for each change. Only the newest screen works.
 */
export class Screen {
  readonly tails: readonly Tail[];
  private readonly kernels: Kernels;
  private readonly floats: Float32Array;
  private readonly integers: Int32Array;
  private readonly mixed: Float64Array[][];
  /** For each outer unit, the table of each component, and that of the path once the unit has changed. */
  private readonly tables: { readonly components: number[]; readonly path: number }[];
  private readonly common: number;
  private readonly work: number;
  private readonly suspects: number;
  private readonly gram: Float64Array;
  private readonly longestTail: number;
  /** For each number of changes on the path: the table, the mixed S, and the largest norm among its sums and terms. */
  private readonly path: { table: number; readonly sum: Float64Array; reach: number }[];

  constructor(
    private readonly outer: readonly Mover[],
    inner: readonly Mover[],
    private readonly shape: Shape,
    order: number,
  ) {
    kernels ??= instantiate<Kernels>("codes/stbc/differences");
    this.kernels = kernels;
    const size = 2 * shape.rows * shape.columns;
    const mix = mixer(shape);
    this.tails = tailsOf(inner, size);
    const tails = tailsOf(
      inner.map((mover) => ({ ...mover, matrices: mover.matrices.map(mix) })),
      size,
    ).map(({ matrix }) => matrix);
    this.longestTail = Math.sqrt(tails.reduce((most, tail) => Math.max(most, dot(tail, tail)), 0));
    this.mixed = outer.map(({ matrices }) => matrices.map(mix));
    this.gram = new Float64Array(order ** 2);

    const chunks = Math.ceil(tails.length / CHUNK);
    let free = kernels.start();
    const allocate = (slots: number): number => {
      free += 4 * CHUNK * slots;
      return free - 4 * CHUNK * slots;
    };
    const newTable = (): number => allocate(chunks * order ** 2);
    const root = newTable();
    this.tables = outer.map(({ matrices }) => ({ components: matrices.map(newTable), path: newTable() }));
    [this.common, this.work, this.suspects] = [order ** 2, order ** 2, chunks].map(allocate);
    kernels.prepare(order, chunks, free);
    this.floats = new Float32Array(kernels.memory.buffer);
    this.integers = new Int32Array(kernels.memory.buffer);
    this.path = range(outer.length + 1).map(() => ({ table: root, sum: new Float64Array(size), reach: 0 }));

    const fill = (table: number, matrix?: Float64Array): void => {
      for (let index = 0; index < chunks * CHUNK; index++) {
        const tail = tails[Math.min(index, tails.length - 1)];
        addProduct(this.gram.fill(0), matrix ?? tail, tail, shape.columns, order);
        if (matrix) addProduct(this.gram, tail, matrix, shape.columns, order);
        const first = table / 4 + (index - (index % CHUNK)) * order ** 2 + (index % CHUNK);
        for (let at = 0; at < this.gram.length; at++) this.floats[first + CHUNK * at] = this.gram[at];
      }
    };
    fill(root);
    for (const [unit, { components }] of this.tables.entries())
      for (const [axis, table] of components.entries()) fill(table, this.mixed[unit][axis]);
  }

  /** Makes a change of an outer unit the next on the path, after its first `changed` ones. */
  extend(changed: number, unit: number, change: readonly number[], rank: number): void {
    const from = this.path[changed];
    const to = this.path[changed + 1];
    const { components, path } = this.tables[unit];
    let terms = 0;
    for (let axis = 0; axis < change.length; axis++) {
      this.kernels.addTable(path, axis === 0 ? from.table : path, components[axis], change[axis], rank);
      terms += Math.abs(change[axis]) * this.outer[unit].norms[axis];
    }
    addChange(to.sum, from.sum, this.mixed[unit], change);
    to.table = path;
    to.reach = Math.max(from.reach, terms, Math.sqrt(dot(to.sum, to.sum)));
  }

  /**
   * Visits each tail that, added to the path's first `changed` changes, may have a rank below `rank` or a
   * determinant below `determinant`. The screen sees ΔᴴΔ − δI, where δ passes all that rounding can add to it:
   * 4 roundings of the largest energy for each change, and the rest for the elimination (Higham 2002, chapter 10).
   */
  forEachSuspect(changed: number, rank: number, determinant: number, visit: (tail: Tail) => void): void {
    const { table, sum, reach } = this.path[changed];
    const { gram, floats } = this;
    addProduct(gram.fill(0), sum, sum, this.shape.columns, rank);
    const shift = UNIT_ROUNDOFF * (4 * changed + 2 * rank + 12) * (reach + this.longestTail) ** 2;
    for (let j = 0; j < rank; j++) gram[j * (j + 2)] -= shift;
    for (let at = 0; at < rank * rank; at++) floats[this.common / 4 + at] = gram[at];
    // The bar stays clear of the numbers that single precision holds with few digits.
    const bar = determinant > 0 ? Math.max(1e-30, determinant * (1 + 1e-5)) : -1;
    const count = this.kernels.screen(table, this.common, rank, bar, this.work, this.suspects);
    for (let i = 0; i < count; i++) {
      const tail = this.tails[this.integers[this.suspects / 4 + i]];
      if (tail) visit(tail);
    }
  }
}
