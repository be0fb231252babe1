// The walk that finds one block row, as ../backtrack.ts describes it, sixteen table entries at a time.
//
// There is a table for each depth. It has a row of `rowBytes` for each label x, in which byte y is all ones where
// the pair (x, y) is allowed. Rows narrower than a vector end in zeros.
import { heapStart, randomBits, reserve, seedRandom } from "../../../../common/assembly/kit";

let labels = 0;
let width = 0;
let rowBytes = 0;
let tables: usize = 0;
/** The label and its image at each depth of the walk that succeeded. */
let choices: usize = 0;
let effort = 0;

/** Lays out the memory, allows every pair, and returns the address of the first table. */
export function allowAll(labelBits: i32, imageCount: i32): usize {
  labels = 1 << labelBits;
  width = imageCount;
  rowBytes = max(16, width);
  choices = heapStart();
  tables = choices + 128;
  const end = tables + (labelBits + 1) * labels * rowBytes;
  reserve(end);
  memory.fill(tables, width < 16 ? 0 : 0xff, labels * rowBytes);
  for (let x = 0; width < 16 && x < labels; x++) memory.fill(tables + x * rowBytes, 0xff, width);
  return tables;
}

export function choicesAddress(): usize {
  return choices;
}

export function effortLeft(): i32 {
  return effort;
}

/** The next x after this one that has none of the `fixed` bits. */
@inline function nextLabel(x: i32, fixed: i32): i32 {
  return ((x | fixed) + 1) & ~fixed;
}

/**
 * Keeps the pairs (x, y) for which (x ⊕ source, y ⊕ image) is allowed too. It returns the x that then has the
 * fewest images, −1 where one has none, and 0 where no x is left.
 */
function fold(table: usize, folded: usize, fixed: i32, source: i32, image: i32): i32 {
  const bytes = rowBytes;
  const order = v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(image & 15)));
  let best = 0;
  let fewest = i32.MAX_VALUE;
  for (let x = nextLabel(0, fixed); x < labels; x = nextLabel(x, fixed)) {
    const other = table + (x ^ source) * bytes;
    let count = 0;
    for (let y = 0, at = x * bytes; y < bytes; y += 16, at += 16) {
      const allowed = v128.and(v128.load(table + at), i8x16.swizzle(v128.load(other + (y ^ (image & ~15))), order));
      v128.store(folded + at, allowed);
      count += popcnt(i8x16.bitmask(allowed));
    }
    effort -= bytes;
    if (count == 0) return -1;
    best = count < fewest ? x : best;
    fewest = min(count, fewest);
  }
  return best;
}

/** Tries the images of `source` in a random order. `fixed` marks the bits of x that are folded away. */
function descend(depth: i32, fixed: i32, source: i32): bool {
  if (source <= 0) return source == 0;
  const table = tables + depth * labels * rowBytes;
  const rest = fixed | (source & -source);
  const start = i32(randomBits() >> 8) & (rowBytes - 1);
  const order = v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(start & 15)));
  for (let first = 0; first < rowBytes; first += 16) {
    const row = v128.load(table + source * rowBytes + (first ^ (start & ~15)));
    for (let turns = i8x16.bitmask(i8x16.swizzle(row, order)); turns != 0; turns &= turns - 1) {
      if (effort <= 0) return false;
      const image = (first + ctz(turns)) ^ start;
      if (!descend(depth + 1, rest, fold(table, table + labels * rowBytes, rest, source, image))) continue;
      store<i32>(choices + 8 * depth, source);
      store<i32>(choices + 8 * depth, image, 4);
      return true;
    }
  }
  return false;
}

/** Looks for a linear map of allowed pairs, on the labels without the `fixed` bits, within `entries` table entries. */
export function solve(fixed: i32, entries: i32, seed: u32): bool {
  effort = entries;
  seedRandom(seed);
  // A fold by nothing changes nothing, and finds where to begin.
  return descend(0, fixed, fold(tables, tables, fixed, 0, 0));
}
