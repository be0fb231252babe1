// The cost as a function of each one column x, with all the others fixed: xᵀQx + 2bᵀx and a constant.
//
// Entries are ±1 and the coefficients are whole numbers, so nothing rounds. Every table holds 32-bit integers, in
// lines with one for each column. Column i of matrix m is at place i · stride + m of a line, where `stride` is the
// number of matrices rounded up to whole vectors. So four matrices lie side by side, and the spare places hold zeros.

export let matrices = 0;
export let antennas = 0;
export let slots = 0;
export let weight = 0;
/** In bytes, of one antenna's part of a line and of a whole line. */
export let stride: usize = 0;
export let line: usize = 0;

/** For each matrix, four runs of `stride` bytes: its `factor`, `facing`, `cross` and `trace` with every other. */
export let coefficients: usize = 0;
/** A line for each of a column's entries: the byte offset of the line of its row. */
export let rows: usize = 0;
/** A line for each row: x, the diagonal of Q, and b. */
export let entries: usize = 0;
export let diagonal: usize = 0;
export let linear: usize = 0;
/** A line for each pair of rows: the rest of Q, which only weights above 1 need. */
export let quadratic: usize = 0;

/** Places the tables from `start` on, and returns where they end. */
export function placeTables(start: usize, matrixCount: i32, antennaCount: i32, slotCount: i32, columnWeight: i32): usize {
  matrices = matrixCount;
  antennas = antennaCount;
  slots = slotCount;
  weight = columnWeight;
  stride = 4 * ((matrices + 3) & ~3);
  line = antennas * stride;
  coefficients = start;
  rows = coefficients + 4 * matrices * stride;
  entries = rows + weight * line;
  diagonal = entries + slots * line;
  linear = diagonal + slots * line;
  quadratic = linear + slots * line;
  return quadratic + (weight > 1 ? slots * slots * line : 0);
}

@inline function addTo(at: usize, gain: v128): void {
  v128.store(at, i32x4.add(v128.load(at), gain));
}

@inline function addMultiple(target: usize, source: usize, factor: i32): void {
  const factors = i32x4.splat(factor);
  for (let at: usize = 0, end = stride; at < end; at += 16) addTo(target + at, i32x4.mul(factors, v128.load(source + at)));
}

/** Q gains an entry's products with itself and with the rest of its column. */
function bend(terms: usize, own: usize, column: usize, row: usize, value: i32, change: i32): void {
  for (let part: usize = 0; part < line; part += stride) {
    const source = part == own ? terms + stride : terms;
    addMultiple(diagonal + row + part, source, change);
    for (let k = 0; weight > 1 && k < weight; k++) {
      const other = load<usize>(rows + k * line + column);
      const factor = change * value * load<i32>(entries + other + column);
      if (factor == 0) continue;
      addMultiple(quadratic + row * slots + other + part, source, factor);
      addMultiple(quadratic + other * slots + row + part, source, factor);
    }
  }
}

/**
 * A term of the cost that multiplies two inner products: of the changed column with the column `near` of every
 * other matrix, and of its own matrix's column `mate` with their column `far`. Each of those three gains in b.
 */
function couple(terms: usize, row: usize, step: i32, mate: usize, near: usize, far: usize): void {
  const end = stride;
  const met = entries + row + near;
  for (let k = 0; k < weight; k++) {
    const other = load<usize>(rows + k * line + mate);
    const steps = i32x4.splat(step * load<i32>(entries + other + mate));
    const facing = entries + other + far;
    const nearLinear = linear + row + near;
    const farLinear = linear + other + far;
    for (let at: usize = 0; at < end; at += 16) {
      const factors = i32x4.mul(steps, v128.load(terms + at));
      addTo(nearLinear + at, i32x4.mul(factors, v128.load(facing + at)));
      addTo(farLinear + at, i32x4.mul(factors, v128.load(met + at)));
    }
  }
  // Few matrices have an entry in this row, so they are listed as bits.
  let matches: u64 = 0;
  for (let at: usize = 0; at < end; at += 16) matches |= u64(i32x4.bitmask(i32x4.shl(v128.load(met + at), 31))) << (at >> 2);
  for (; matches != 0; matches &= matches - 1) {
    const at = usize(ctz(matches)) << 2;
    const factor = step * load<i32>(terms + at) * load<i32>(met + at);
    for (let k = 0; k < weight; k++) {
      const other = load<usize>(rows + k * line + far + at);
      const target = linear + other + mate;
      store<i32>(target, load<i32>(target) + factor * load<i32>(entries + other + far + at));
    }
  }
}

/** Adds (`change` 1) or takes away (−1) one entry, and updates every other column's Q and b. */
export function put(column: usize, row: usize, value: i32, change: i32, hasTraces: bool): void {
  const matrix = column % stride;
  const own = column - matrix;
  const terms = coefficients + matrix * stride;
  store<i32>(entries + row + column, 0);
  bend(terms, own, column, row, value, change);
  for (let part: usize = 0; part < line; part += stride) {
    if (part == own) continue;
    couple(terms + 2 * stride, row, change * value, part + matrix, part, own);
    if (hasTraces) couple(terms + 3 * stride, row, change * value, part + matrix, own, part);
  }
  if (change > 0) store<i32>(entries + row + column, value);
}
