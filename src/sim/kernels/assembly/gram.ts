// D = HᵀH and z = Hᵀy for four codewords at a time, in memory that stays in the first cache.
import { add, mul, splat, VECTOR } from "./vector";

/** The caller fills every field. */
@unmanaged export class Gram {
  components: i32;
  /** An even number. */
  outputs: i32;
  /** The rows of H and then of y, column by column. */
  rows: usize;
  /** Room for four copies of those columns, each for four codewords. */
  copies: usize;
  /** Each job is the byte offsets in a copy of five columns. The first is multiplied by each of the others. */
  jobs: usize;
  jobCount: i32;
  /** For each job, its four products and then their negatives. */
  products: usize;
  /** The address of each entry of D and z, laid out as the `factor` of `tree.ts`. */
  entries: usize;
  /** For each two columns of D, the first row in which either can be other than zero. */
  starts: usize;
}

@inline function copyBytes(gram: Gram): usize { return (gram.components + 1) * gram.outputs * VECTOR; }

/** Makes the copies for the sixteen codewords at `at` in the rows, which share a cache line. */
export function gather(gram: Gram, at: usize): void {
  const apart = copyBytes(gram), end = gram.copies + apart;
  for (let to = gram.copies, list = gram.rows; to < end; to += VECTOR, list += 4) {
    const from = load<usize>(list) + at;
    v128.store(to, v128.load(from));
    v128.store(to + apart, v128.load(from, 16));
    v128.store(to + 2 * apart, v128.load(from, 32));
    v128.store(to + 3 * apart, v128.load(from, 48));
  }
}

/** Runs the jobs on one copy. Each sum is taken in the order of `productSums`, and so is the same to the bit. */
export function correlate(gram: Gram, part: usize): void {
  const copy = gram.copies + part * copyBytes(gram), height: usize = gram.outputs * VECTOR, end = gram.jobs + 20 * gram.jobCount;
  for (let job = gram.jobs, out = gram.products; job < end; job += 20, out += 8 * VECTOR) {
    const left = load<usize>(job), start = copy + left;
    const first = load<usize>(job, 4) - left, second = load<usize>(job, 8) - left;
    const third = load<usize>(job, 12) - left, fourth = load<usize>(job, 16) - left;
    let a = splat(0), b = a, c = a, d = a;
    for (let at = start; at < start + height; at += 2 * VECTOR) {
      const p = v128.load(at), q = v128.load(at, 16);
      a = add(add(a, mul(p, v128.load(at + first))), mul(q, v128.load(at + first, 16)));
      b = add(add(b, mul(p, v128.load(at + second))), mul(q, v128.load(at + second, 16)));
      c = add(add(c, mul(p, v128.load(at + third))), mul(q, v128.load(at + third, 16)));
      d = add(add(d, mul(p, v128.load(at + fourth))), mul(q, v128.load(at + fourth, 16)));
    }
    v128.store(out, a); v128.store(out, f32x4.neg(a), 64);
    v128.store(out, b, 16); v128.store(out, f32x4.neg(b), 80);
    v128.store(out, c, 32); v128.store(out, f32x4.neg(c), 96);
    v128.store(out, d, 48); v128.store(out, f32x4.neg(d), 112);
  }
}
