// Screens codeword differences Δ = S + B, where S is fixed and B runs through a list, sixteen at a time.
//
// A Hermitian n × n matrix is n² reals: entry (i, j) with i < j has its two parts at j² + 2i, and (j, j) is at
// j² + 2j, so each leading block comes first. A table holds such a matrix for each B. It is a run of chunks,
// and a chunk is n² slots, each with one f32 for each of sixteen B.
import { heapStart, reserve } from "../../../../common/assembly/kit";

const SLOT: usize = 64;
/** The products of the pivots so far, and their least, as a slot each. */
const PIVOTS = memory.data(128, 16);

let chunkBytes: usize = 0;
let tableBytes: usize = 0;

export function start(): usize {
  return heapStart();
}

/** Sets the size of the tables, and makes room for all below `end`. */
export function prepare(order: i32, chunks: i32, end: usize): void {
  chunkBytes = order * order * SLOT;
  tableBytes = chunks * chunkBytes;
  reserve(end);
}

@inline function addMultiple(out: usize, from: usize, step: usize, factor: v128): void {
  v128.store(out, f32x4.add(v128.load(from), f32x4.mul(v128.load(step), factor)));
}

/** The table `out` becomes `from` + factor · `step`, in its leading blocks of size `rank`. */
export function addTable(out: usize, from: usize, step: usize, factor: f32, rank: i32): void {
  const times = f32x4.splat(factor), used: usize = rank * rank * SLOT;
  for (let chunk: usize = 0; chunk < tableBytes; chunk += chunkBytes) {
    for (let at = chunk; at < chunk + used; at += SLOT) {
      const a = out + at, b = from + at, c = step + at;
      addMultiple(a, b, c, times);
      addMultiple(a + 16, b + 16, c + 16, times);
      addMultiple(a + 32, b + 32, c + 32, times);
      addMultiple(a + 48, b + 48, c + 48, times);
    }
  }
}

/** (j, j) loses |(k, j)|² over the pivot. `top` is (k, j). */
@inline function reduceDiagonal(diagonal: usize, top: usize, inverse: v128): void {
  const re = v128.load(top), im = v128.load(top + SLOT);
  v128.store(diagonal, f32x4.sub(v128.load(diagonal), f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), inverse)));
}

/** (i, j) loses the conjugate of (k, i), at `left`, times (k, j) over the pivot. */
@inline function reduceEntry(entry: usize, left: usize, top: usize, inverse: v128): void {
  const a = v128.load(left), b = v128.load(left + SLOT);
  const c = f32x4.mul(v128.load(top), inverse), d = f32x4.mul(v128.load(top + SLOT), inverse);
  v128.store(entry, f32x4.sub(v128.load(entry), f32x4.add(f32x4.mul(a, c), f32x4.mul(b, d))));
  v128.store(entry + SLOT, f32x4.sub(v128.load(entry + SLOT), f32x4.sub(f32x4.mul(a, d), f32x4.mul(b, c))));
}

/** Notes a pivot, and gives its inverse. */
@inline function takePivot(pivot: usize, lanes: usize): v128 {
  const value = v128.load(pivot + lanes);
  v128.store(PIVOTS + lanes, f32x4.mul(v128.load(PIVOTS + lanes), value));
  v128.store(PIVOTS + SLOT + lanes, f32x4.pmin(v128.load(PIVOTS + SLOT + lanes), value));
  return f32x4.div(f32x4.splat(1), value);
}

@inline function clearedBits(lanes: usize, last: usize, bar: v128): i32 {
  const pivot = v128.load(last + lanes);
  const isPositive = f32x4.gt(f32x4.pmin(pivot, v128.load(PIVOTS + SLOT + lanes)), f32x4.splat(0));
  return i32x4.bitmask(v128.and(isPositive, f32x4.gt(f32x4.mul(v128.load(PIVOTS + lanes), pivot), bar))) << <i32>(lanes / 4);
}

/**
 * Adds the matrix `common` (n² f32) to each of a table's, and eliminates its leading block of size `rank`. A block
 * is cleared where it is positive definite with a determinant above `bar`. Lists the others at `suspects`, and
 * gives their number. `work` is room for a chunk.
 */
export function screen(table: usize, common: usize, rank: i32, bar: f32, work: usize, suspects: usize): i32 {
  const bars = f32x4.splat(bar), last = work + (rank * rank - 1) * SLOT;
  let count = 0;
  for (let chunk = table, first = 0; chunk < table + tableBytes; chunk += chunkBytes, first += 16) {
    for (let to = work, from = chunk, shared = common; to <= last; to += SLOT, from += SLOT, shared += 4) {
      const value = v128.load32_splat(shared);
      v128.store(to, f32x4.add(v128.load(from), value));
      v128.store(to, f32x4.add(v128.load(from, 16), value), 16);
      v128.store(to, f32x4.add(v128.load(from, 32), value), 32);
      v128.store(to, f32x4.add(v128.load(from, 48), value), 48);
    }
    const one = f32x4.splat(1);
    v128.store(PIVOTS, one); v128.store(PIVOTS, one, 16); v128.store(PIVOTS, one, 32); v128.store(PIVOTS, one, 48);
    v128.store(PIVOTS, one, 64); v128.store(PIVOTS, one, 80); v128.store(PIVOTS, one, 96); v128.store(PIVOTS, one, 112);
    for (let k = 0; k < rank - 1; k++) {
      const pivot = work + k * (k + 2) * SLOT;
      const a = takePivot(pivot, 0), b = takePivot(pivot, 16), c = takePivot(pivot, 32), d = takePivot(pivot, 48);
      for (let j = k + 1; j < rank; j++) {
        const column = work + j * j * SLOT, top = column + 2 * k * SLOT, diagonal = column + 2 * j * SLOT;
        reduceDiagonal(diagonal, top, a);
        reduceDiagonal(diagonal + 16, top + 16, b);
        reduceDiagonal(diagonal + 32, top + 32, c);
        reduceDiagonal(diagonal + 48, top + 48, d);
        for (let i = k + 1; i < j; i++) {
          const entry = column + 2 * i * SLOT, left = work + (i * i + 2 * k) * SLOT;
          reduceEntry(entry, left, top, a);
          reduceEntry(entry + 16, left + 16, top + 16, b);
          reduceEntry(entry + 32, left + 32, top + 32, c);
          reduceEntry(entry + 48, left + 48, top + 48, d);
        }
      }
    }
    const cleared = clearedBits(0, last, bars) | clearedBits(16, last, bars) | clearedBits(32, last, bars) | clearedBits(48, last, bars);
    for (let open = cleared ^ 0xffff; open != 0; open &= open - 1) store<i32>(suspects + 4 * count++, first + ctz(open));
  }
  return count;
}
