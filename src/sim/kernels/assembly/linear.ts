// The linear link y = Hd + n, on 64 codewords at a time.
//
// A row holds one quantity for all 64 codewords, as f32 or i32. Lists and programs hold the addresses
// of rows. Each loop keeps four vectors, a quarter of a row, in registers.
import { add, mul, smaller, splat, VECTOR } from "./vector";

export const ROW: usize = 256;
const QUARTER: usize = 64;

/**
 * Runs `count` sums. Each is [row to write, number of terms, …terms], and a term is [factor, row]:
 * the factor is a second row where `byRow`, and else an f32.
 */
@inline function runSums(program: usize, count: i32, byRow: bool): void {
  for (; count > 0; count--) {
    const out = load<usize>(program);
    const terms = program + 8;
    program = terms + 8 * load<usize>(program, 4);
    for (let part: usize = 0; part < ROW; part += QUARTER) {
      let a = splat(0), b = a, c = a, d = a;
      for (let term = terms; term < program; term += 8) {
        const row = load<usize>(term, 4) + part;
        const other = load<usize>(term) + part;
        const factor = v128.load32_splat(term);
        a = add(a, mul(v128.load(row), byRow ? v128.load(other) : factor));
        b = add(b, mul(v128.load(row, 16), byRow ? v128.load(other, 16) : factor));
        c = add(c, mul(v128.load(row, 32), byRow ? v128.load(other, 32) : factor));
        d = add(d, mul(v128.load(row, 48), byRow ? v128.load(other, 48) : factor));
      }
      v128.store(out + part, a);
      v128.store(out + part, b, 16);
      v128.store(out + part, c, 32);
      v128.store(out + part, d, 48);
    }
  }
}

export function weightedSums(program: usize, count: i32): void {
  runSums(program, count, false);
}

export function productSums(program: usize, count: i32): void {
  runSums(program, count, true);
}

/** Cuts a row of labels to their low `bits`, and writes the coordinate that `table` gives each. */
export function lookUp(out: usize, labels: usize, bits: i32, table: usize): void {
  const mask = i32x4.splat((1 << bits) - 1);
  for (let at: usize = 0; at < ROW; at += VECTOR) {
    const label = v128.and(v128.load(labels + at), mask);
    v128.store(labels + at, label);
    if (bits == 1) {
      const isZero = i32x4.eq(label, i32x4.splat(0));
      v128.store(out + at, v128.bitselect(v128.load32_splat(table), v128.load32_splat(table, 4), isZero));
    } else {
      for (let lane = at; lane < at + VECTOR; lane += 4) store<f32>(out + lane, load<f32>(table + 4 * load<usize>(labels + lane)));
    }
  }
}

/** `decideGroup` for the eight codewords at `part`. */
@inline function decidePart(out: usize, rows: usize, features: i32, weights: usize, count: i32, metrics: usize, part: usize): void {
  let leastA = splat(Infinity), leastB = leastA, bestA = i32x4.splat(0), bestB = bestA;
  let weight = weights;
  for (let hypothesis = 0; hypothesis < count; hypothesis++) {
    let a = splat(0), b = a;
    for (let entry = rows; entry < rows + 4 * features; entry += 4, weight += 4) {
      const row = load<usize>(entry) + part;
      const factor = v128.load32_splat(weight);
      a = add(a, mul(v128.load(row), factor));
      b = add(b, mul(v128.load(row, 16), factor));
    }
    // Hypotheses come in rising order, so the latest to win is the largest.
    const index = i32x4.splat(hypothesis);
    bestA = i32x4.max_s(bestA, v128.and(index, f32x4.lt(a, leastA)));
    bestB = i32x4.max_s(bestB, v128.and(index, f32x4.lt(b, leastB)));
    leastA = smaller(leastA, a);
    leastB = smaller(leastB, b);
  }
  v128.store(out + part, bestA);
  v128.store(out + part, bestB, 16);
  if (!metrics) return;
  v128.store(metrics + part, leastA);
  v128.store(metrics + part, leastB, 16);
}

/**
 * For each of the `count` hypotheses of a group, the metric is the sum of the `features` listed in `rows`,
 * weighted by its line of `weights`. Writes the number of the hypothesis of least metric,
 * and that metric where `metrics` is not 0.
 */
export function decideGroup(out: usize, rows: usize, features: i32, weights: usize, count: i32, metrics: usize): void {
  for (let part: usize = 0; part < ROW; part += 2 * VECTOR) decidePart(out, rows, features, weights, count, metrics, part);
}

/** As `decideGroup`, for at least the codewords that the row `only` marks. */
export function decideMarked(out: usize, rows: usize, features: i32, weights: usize, count: i32, only: usize): void {
  for (let part: usize = 0; part < ROW; part += 2 * VECTOR) {
    if (v128.any_true(v128.or(v128.load(only + part), v128.load(only + part, 16)))) decidePart(out, rows, features, weights, count, 0, part);
  }
}

/** Writes the field of `bits` bits at `shift` in a row of hypothesis numbers, for the codewords that `only` marks with all ones. */
export function takeField(out: usize, hypotheses: usize, shift: i32, bits: i32, only: usize): void {
  const mask = i32x4.splat((1 << bits) - 1);
  for (let at: usize = 0; at < ROW; at += VECTOR) {
    const field = v128.and(i32x4.shr_u(v128.load(hypotheses + at), shift), mask);
    v128.store(out + at, v128.bitselect(field, v128.load(out + at), v128.load(only + at)));
  }
}

/** Writes, for each codeword, the bits in which `count` rows of labels differ from as many others. */
export function countDifferences(out: usize, sent: usize, decided: usize, count: i32): void {
  for (let at: usize = 0; at < ROW; at += VECTOR) {
    let total = i32x4.splat(0);
    for (let row = at; row < <usize>count * ROW; row += ROW) {
      const wrong = i8x16.popcnt(v128.xor(v128.load(sent + row), v128.load(decided + row)));
      total = i16x8.add(total, i16x8.extadd_pairwise_i8x16_u(wrong));
    }
    v128.store(out + at, i32x4.extadd_pairwise_i16x8_u(total));
  }
}
