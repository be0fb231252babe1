// The difference in cost between two similar codes, whose columns are numbers in a table of inner products.
// ../coefficients.ts gives the cost in these terms. This takes the whole memory, so it needs an instance of its own.
import { heapStart, reserve } from "../../../../common/assembly/kit";

let matrices = 0;
let antennas = 0;
let values = 0;
/** 32-bit column numbers of the two codes, each in whole vectors. */
let codes: usize = 0;
let codeBytes: usize = 0;
/** Doubles: `pair`, `sign` and `trace` for each pair of matrices. A matrix has `own` as its `pair` with itself. */
let terms: usize = 0;
/** A signed byte for each pair of column numbers. */
let products: usize = 0;

/** Lays out the memory in the order above, and returns where it begins. */
export function prepareChanges(matrixCount: i32, antennaCount: i32, valueCount: i32): usize {
  matrices = matrixCount;
  antennas = antennaCount;
  values = valueCount;
  codeBytes = (4 * matrices * antennas + 15) & ~15;
  codes = heapStart();
  terms = codes + 2 * codeBytes;
  products = terms + 24 * matrices * matrices;
  reserve(products + values * values);
  return codes;
}

/** How the cost of the first code changes when its column at `position` becomes the one with the number `id`. */
function changeOf(position: i32, id: i32): f64 {
  const width: usize = 4 * antennas;
  const table = products;
  const stride = values;
  const i: usize = 4 * (position % antennas);
  const first = codes + 4 * position - i;
  const before = table + load<i32>(first + i) * stride;
  const after = table + id * stride;
  let term = terms + 24 * matrices * (position / antennas);
  let change: f64 = 0;
  for (let second = codes, end = codes + matrices * width; second < end; second += width, term += 24) {
    const facing = load<i32>(second + i);
    const other = table + facing * stride;
    let squares = 0;
    let crossed = 0;
    // The loop takes j = i like any other, since a branch costs more than mending that term afterwards.
    for (let j: usize = 0; j < width; j += 4) {
      const column = load<i32>(second + j);
      const old: i32 = load<i8>(before + column);
      const fresh: i32 = load<i8>(after + column);
      squares += (fresh - old) * (fresh + old);
      crossed += (fresh - old) * load<i8>(other + load<i32>(first + j));
    }
    const old: i32 = load<i8>(before + facing);
    const step = load<i8>(after + facing) - old;
    if (second == first) {
      change += 2 * load<f64>(term) * (squares - step * (step + 2 * old));
      continue;
    }
    change += 2 * load<f64>(term) * (squares + load<f64>(term, 8) * (2 * crossed + step * step));
    if (load<f64>(term, 16) == 0) continue;
    let trace = 0;
    for (let j: usize = 0; j < width; j += 4) trace += load<i8>(table + load<i32>(first + j) * stride + load<i32>(second + j));
    change += load<f64>(term, 16) * (step * (2 * trace + step));
  }
  return change;
}

/** The cost of the second code less that of the first, which it turns into the second. */
export function change(): f64 {
  let total: f64 = 0;
  for (let at = codes, bytes = codeBytes, end = codes + bytes; at < end; at += 16) {
    for (let lanes = i32x4.bitmask(i32x4.ne(v128.load(at), v128.load(at + bytes))); lanes != 0; lanes &= lanes - 1) {
      const column = at + 4 * ctz(lanes);
      total += changeOf(i32(column - codes) >> 2, load<i32>(column + bytes));
      store<i32>(column, load<i32>(column + bytes));
    }
  }
  return total;
}
