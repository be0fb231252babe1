// The BCJR algorithm for the UMTS constituent code, on four frames at a time: one a lane.
//
// The state is (s₁ s₂ s₃), newest bit highest. The branches form four butterflies: number j joins the
// states 2j and 2j + 1 to j and j + 4. Its straight branches (2j → j, 2j + 1 → j + 4) carry the input s₂
// and the parity s₁ and have the metric gⱼ; its crossing branches carry the opposite, and have −gⱼ.
import { add, IMPOSSIBLE, maxStar, mul, splat, sub, VECTOR } from "./vector";

const STATES: usize = 8 * VECTOR;
const TAIL = 3;

/** ln(e^(a + g) + e^(b − g)). */
@inline function merge(a: v128, b: v128, g: v128, exact: bool): v128 {
  return maxStar(add(a, g), sub(b, g), exact);
}

/** ln(e^(a + b) + e^(c + d)). */
@inline function join(a: v128, b: v128, c: v128, d: v128, exact: bool): v128 {
  return maxStar(add(a, b), add(c, d), exact);
}

@inline function decode(steps: i32, order: usize, systematic: usize, parity: usize, extrinsic: usize, posterior: usize, betas: usize, exact: bool): void {
  const half = splat(0.5);
  const never = splat(IMPOSSIBLE);
  // Metrics are kept relative to state 0, whose own is therefore always 0.
  const zero = splat(0);

  let m1 = never, m2 = never, m3 = never, m4 = never, m5 = never, m6 = never, m7 = never;
  for (let step = steps - 1; step >= 0; step--) {
    const beta = betas + step * STATES;
    const place = load<usize>(order + 4 * step);
    const input = add(v128.load(systematic + place), v128.load(extrinsic + place));
    // State 0 needs no room, so its slot keeps the input for the forward pass.
    v128.store(beta, input);
    v128.store(beta, m1, 16); v128.store(beta, m2, 32); v128.store(beta, m3, 48); v128.store(beta, m4, 64);
    v128.store(beta, m5, 80); v128.store(beta, m6, 96); v128.store(beta, m7, 112);
    const check = v128.load(parity + step * VECTOR);
    const same = mul(add(input, check), half), mixed = mul(sub(input, check), half);
    const base = merge(zero, m4, same, exact);
    const n1 = merge(m4, zero, same, exact);
    const n2 = merge(m5, m1, mixed, exact), n3 = merge(m1, m5, mixed, exact);
    const n4 = merge(m2, m6, mixed, exact), n5 = merge(m6, m2, mixed, exact);
    const n6 = merge(m7, m3, same, exact), n7 = merge(m3, m7, same, exact);
    m1 = sub(n1, base); m2 = sub(n2, base); m3 = sub(n3, base); m4 = sub(n4, base);
    m5 = sub(n5, base); m6 = sub(n6, base); m7 = sub(n7, base);
  }

  m1 = m2 = m3 = m4 = m5 = m6 = m7 = never;
  for (let step = 0; step < steps - TAIL; step++) {
    const beta = betas + step * STATES;
    const input = v128.load(beta);
    const check = v128.load(parity + step * VECTOR);
    const b4 = v128.load(beta, 64), b3 = v128.load(beta, 48), b7 = v128.load(beta, 112);
    // The paths through each pair (input, parity), without the metric of the branch itself.
    const through00 = maxStar(join(zero, zero, m1, b4, exact), join(m6, b7, m7, b3, exact), exact);
    const through11 = maxStar(join(zero, b4, m1, zero, exact), join(m6, b3, m7, b7, exact), exact);
    const b1 = v128.load(beta, 16), b5 = v128.load(beta, 80), b2 = v128.load(beta, 32), b6 = v128.load(beta, 96);
    const through10 = maxStar(join(m2, b1, m3, b5, exact), join(m4, b6, m5, b2, exact), exact);
    const through01 = maxStar(join(m2, b5, m3, b1, exact), join(m4, b2, m5, b6, exact), exact);
    const gained = sub(maxStar(add(through00, check), through01, exact), maxStar(add(through10, check), through11, exact));
    const place = load<usize>(order + 4 * step);
    v128.store(extrinsic + place, gained);
    if (posterior) v128.store(posterior + place, add(input, gained));

    const same = mul(add(input, check), half), mixed = mul(sub(input, check), half);
    const base = merge(zero, m1, same, exact);
    const n4 = merge(m1, zero, same, exact);
    const n1 = merge(m3, m2, mixed, exact), n5 = merge(m2, m3, mixed, exact);
    const n2 = merge(m4, m5, mixed, exact), n6 = merge(m5, m4, mixed, exact);
    const n3 = merge(m7, m6, same, exact), n7 = merge(m6, m7, same, exact);
    m1 = sub(n1, base); m2 = sub(n2, base); m3 = sub(n3, base); m4 = sub(n4, base);
    m5 = sub(n5, base); m6 = sub(n6, base); m7 = sub(n7, base);
  }
}

/**
 * One pass of one constituent decoder over `steps` steps, the last three of them its tail. `order` gives
 * each step's byte offset into `systematic`, `extrinsic` and `posterior`. The pass reads the other
 * decoder's extrinsic LLRs and overwrites them with its own. `posterior` may be 0.
 * `betas` holds eight vectors a step.
 */
export function turboPass(steps: i32, order: usize, systematic: usize, parity: usize, extrinsic: usize, posterior: usize, betas: usize, exact: bool): void {
  if (exact) decode(steps, order, systematic, parity, extrinsic, posterior, betas, true);
  else decode(steps, order, systematic, parity, extrinsic, posterior, betas, false);
}
