import { range } from "./arrays.js";
import { type Entry, toComplex, toEntry } from "./complex.js";

/** An array of any rank, with the last index fastest. `im` is absent where it is real. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** A tensor from lists nested `rank` deep, whose entries are numbers or [re, im]. */
export function toTensor(nested: unknown, rank: number): Tensor {
  const shape: number[] = [];
  let entries = [nested];
  for (let depth = 0; depth < rank; depth++) {
    shape.push((entries[0] as unknown[]).length);
    entries = entries.flat();
  }
  const values = (entries as Entry[]).map(toComplex);
  const re = Float64Array.from(values, ([real]) => real);
  return values.some(([, im]) => im !== 0)
    ? { shape, re, im: Float64Array.from(values, ([, im]) => im) }
    : { shape, re };
}

function entryAt({ re, im }: Tensor, index: number): Entry {
  return toEntry([re[index], im?.[index] ?? 0]);
}

/** The inverse of `toTensor`. */
export function toNested(tensor: Tensor, depth = 0, offset = 0): unknown {
  if (depth === tensor.shape.length) return entryAt(tensor, offset);
  return range(tensor.shape[depth]).map((i) => toNested(tensor, depth + 1, offset * tensor.shape[depth] + i));
}

/** Axis i of the result is axis `order[i]` of `tensor`. */
export function permuteAxes(tensor: Tensor, order: readonly number[]): Tensor {
  const strides = tensor.shape.map((_, axis) => tensor.shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const shape = order.map((axis) => tensor.shape[axis]);
  const gather = (values: Float64Array): Float64Array =>
    values.map((_, index) => {
      let source = 0;
      for (let axis = shape.length - 1, rest = index; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
        source += (rest % shape[axis]) * strides[order[axis]];
      }
      return values[source];
    });
  return tensor.im
    ? { shape, re: gather(tensor.re), im: gather(tensor.im) }
    : { shape, re: gather(tensor.re) };
}

/** Converts between the orders of C and of Fortran. */
export function reverseAxes(tensor: Tensor): Tensor {
  return permuteAxes(tensor, range(tensor.shape.length).reverse());
}
