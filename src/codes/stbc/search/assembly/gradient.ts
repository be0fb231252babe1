// The two matrix products in the gradient of the cost over continuous columns, two doubles at a time.
// This takes the whole memory, so it needs an instance of its own.
import { heapStart, reserve } from "../../../../common/assembly/kit";

/** In bytes, of a line with a double for each column. Columns come in even numbers, so a line is whole vectors. */
let line: usize = 0;
let slots = 0;
/** A line for each row: the columns' entries, and the derivatives by them. */
let entries: usize = 0;
let gradient: usize = 0;
/** A line for each column: its inner products, and the derivatives by those with the columns after it. */
let gram: usize = 0;
let slopes: usize = 0;

/** Lays out the memory in the order above, and returns where it begins. */
export function prepareGradient(columns: i32, slotCount: i32): usize {
  line = 8 * columns;
  slots = slotCount;
  entries = heapStart();
  gradient = entries + slots * line;
  gram = gradient + slots * line;
  slopes = gram + columns * line;
  reserve(slopes + columns * line);
  return entries;
}

/** Fills `gram`, and clears `slopes`. */
export function fillGram(): void {
  const bytes = line;
  const end = entries + slots * bytes;
  for (let p: usize = 0, out = gram; p < bytes; p += 16, out += 2 * bytes) {
    for (let q = p, mirror = gram + (p >> 3) * bytes + p; q < bytes; q += 16, mirror += 2 * bytes) {
      let first = f64x2.splat(0);
      let second = first;
      for (let row = entries; row < end; row += bytes) {
        const others = v128.load(row + q);
        first = f64x2.add(first, f64x2.mul(others, v128.load64_splat(row + p)));
        second = f64x2.add(second, f64x2.mul(others, v128.load64_splat(row + p, 8)));
      }
      v128.store(out + q, first);
      v128.store(out + bytes + q, second);
      v128.store(mirror, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(mirror + bytes, v128.shuffle<f64>(first, second, 1, 3));
    }
  }
  memory.fill(slopes, 0, slopes - gram);
}

/** Fills `gradient` from `slopes`. */
export function fillGradient(): void {
  const bytes = line;
  memory.fill(gradient, 0, slots * bytes);
  for (let p: usize = 0, own = slopes; p < bytes; p += 8, own += bytes) {
    for (let row = entries, out = gradient, end = gradient; row < end; row += bytes, out += bytes) {
      const entry = v128.load64_splat(row + p);
      let sum = f64x2.splat(0);
      for (let q = p & ~15; q < bytes; q += 16) {
        const slope = v128.load(own + q);
        sum = f64x2.add(sum, f64x2.mul(slope, v128.load(row + q)));
        v128.store(out + q, f64x2.add(v128.load(out + q), f64x2.mul(slope, entry)));
      }
      store<f64>(out + p, load<f64>(out + p) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
    }
  }
}
