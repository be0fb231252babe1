// Exact LLRs of one group, for 32 codewords at a time. The scratch holds a slot of eight vectors for each
// feature, and then one for each hypothesis.
import { ROW } from "./linear";
import { add, exp, log, mul, smaller, splat, sub, VECTOR } from "./vector";

const SLOT: usize = 8 * VECTOR;
const ZEROS = memory.data(128, 16);
const LEAST = memory.data(128, 16);

/** Writes at `out` the slot at `start` plus the slots of features from `from` to `to`, each times its f32 from `weight` on. */
@inline function addTerms(out: usize, start: usize, from: usize, to: usize, weight: usize): void {
  let a = v128.load(start), b = v128.load(start, 16), c = v128.load(start, 32), d = v128.load(start, 48);
  let e = v128.load(start, 64), f = v128.load(start, 80), g = v128.load(start, 96), h = v128.load(start, 112);
  for (; from < to; from += SLOT, weight += 4) {
    const factor = v128.load32_splat(weight);
    a = add(a, mul(v128.load(from), factor));
    b = add(b, mul(v128.load(from, 16), factor));
    c = add(c, mul(v128.load(from, 32), factor));
    d = add(d, mul(v128.load(from, 48), factor));
    e = add(e, mul(v128.load(from, 64), factor));
    f = add(f, mul(v128.load(from, 80), factor));
    g = add(g, mul(v128.load(from, 96), factor));
    h = add(h, mul(v128.load(from, 112), factor));
  }
  v128.store(out, a); v128.store(out, b, 16); v128.store(out, c, 32); v128.store(out, d, 48);
  v128.store(out, e, 64); v128.store(out, f, 80); v128.store(out, g, 96); v128.store(out, h, 112);
}

/**
 * As `decideGroup` for 2^bits hypotheses, but writes a row of LLRs for each bit, highest first. The first
 * `products` features are entries of D. `mirrors` gives for each hypothesis d that of −d, which has the same
 * weights on those, or its own number where there is none.
 */
export function softenGroup(
  out: usize, rows: usize, features: i32, weights: usize, mirrors: usize, products: i32, bits: i32, noiseVariance: f32, scratch: usize,
): void {
  const linear = scratch + products * SLOT, slots = scratch + features * SLOT, end = slots + (SLOT << bits);
  const scale = splat(1 / noiseVariance);
  for (let part: usize = 0; part < ROW; part += SLOT) {
    for (let i = 0; i < features; i++) {
      const row = load<usize>(rows + 4 * i) + part;
      for (let at: usize = 0; at < SLOT; at += VECTOR) v128.store(scratch + i * SLOT + at, v128.load(row + at));
    }
    for (let at: usize = 0; at < SLOT; at += VECTOR) v128.store(LEAST + at, splat(Infinity));
    for (let hypothesis = 0; hypothesis < 1 << bits; hypothesis++) {
      const mirror = load<i32>(mirrors + 4 * hypothesis);
      if (mirror < hypothesis) continue;
      const own = slots + hypothesis * SLOT, other = slots + mirror * SLOT, line = weights + 4 * features * hypothesis;
      addTerms(own, ZEROS, scratch, linear, line);
      if (mirror != hypothesis) addTerms(other, own, linear, slots, weights + 4 * (features * mirror + products));
      addTerms(own, own, linear, slots, line + 4 * products);
      for (let at: usize = 0; at < SLOT; at += VECTOR) {
        v128.store(LEAST + at, smaller(v128.load(LEAST + at), smaller(v128.load(own + at), v128.load(other + at))));
      }
    }
    for (let at: usize = 0; at < end - slots; at += VECTOR) {
      v128.store(slots + at, exp(mul(sub(v128.load(LEAST + at % SLOT), v128.load(slots + at)), scale)));
    }
    // Each round sums the likelihoods by their lowest bit, and then merges the pairs to drop that bit.
    for (let bit = bits - 1; bit >= 0; bit--) {
      for (let at: usize = 0; at < SLOT; at += 2 * VECTOR) {
        let zeroA = splat(0), oneA = zeroA, zeroB = zeroA, oneB = zeroA;
        for (let pair: usize = 0; pair < SLOT << bit; pair += SLOT) {
          const from = slots + 2 * pair + at;
          const evenA = v128.load(from), oddA = v128.load(from + SLOT), evenB = v128.load(from, 16), oddB = v128.load(from + SLOT, 16);
          zeroA = add(zeroA, evenA);
          oneA = add(oneA, oddA);
          zeroB = add(zeroB, evenB);
          oneB = add(oneB, oddB);
          v128.store(slots + pair + at, add(evenA, oddA));
          v128.store(slots + pair + at, add(evenB, oddB), 16);
        }
        v128.store(out + bit * ROW + part + at, sub(log(zeroA), log(oneA)));
        v128.store(out + bit * ROW + part + at, sub(log(zeroB), log(oneB)), 16);
      }
    }
  }
}
