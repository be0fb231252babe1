// The union bound on the error rate, in f64, with two pairs in a vector. A pair whose squared distance in channel
// use u is z_u is confused with the chance (1/π) ∫ Π_u M(z_u / (8 sin²θ)) dθ, from 0 to π/2 (Craig 1991), where
//
//   M(s) = Π (1 + s·scatter)^−count · exp(−s·direct / (1 + s·scatter))
//
// is over the channel's modes. MODES holds the count, scatter and direct of each.
// SCRATCH holds the set by axes, in rows of an even length, and then its gradient likewise.
import { reserve } from "../../../../common/assembly/kit";
import { add, addTo, div, exp, laneSum, log, mul, splat, sub, VECTOR } from "./lanes";
import { coordinate, countWork, MODES, PULLS, SCALED, SCRATCH, size, stride } from "./layout";
import { leastSquaredDistance } from "./packing";

const DIFFERENCES = memory.data(256, 16), OWN_PULL = memory.data(256, 16);
/** For each use: z, the derivative of −ln Π M by s at the node at hand, and that of the chance by z. */
const SQUARES = memory.data(128, 16), DECAYS = memory.data(128, 16), SLOPES = memory.data(128, 16);
/** 1 / (8 sin²θ) at the nodes of the midpoint rule. */
const RATES = memory.data(128, 16);

/** Returns the sum of Π M over the nodes, and leaves its derivatives in SLOPES. */
@inline function pairChance(uses: usize, modeCount: i32, nodeCount: i32): v128 {
  const zero = splat<f64>(0), one = splat<f64>(1);
  let chance = zero;
  for (let use: usize = 0; use < uses; use += VECTOR) v128.store(SLOPES + use, zero);
  for (let node = 0; node < nodeCount; node++) {
    const rate = v128.load64_splat(RATES + 8 * node);
    let exponent = zero;
    for (let use: usize = 0; use < uses; use += VECTOR) v128.store(DECAYS + use, zero);
    for (let mode = MODES; mode < MODES + 24 * modeCount; mode += 24) {
      const count = v128.load64_splat(mode), scatter = v128.load64_splat(mode, 8), direct = v128.load64_splat(mode, 16);
      let product = one;
      for (let use: usize = 0; use < uses; use += VECTOR) {
        const s = mul<f64>(rate, v128.load(SQUARES + use)), spread = add<f64>(one, mul<f64>(s, scatter));
        const inverse = div<f64>(one, spread), weakened = mul<f64>(direct, inverse);
        product = mul<f64>(product, spread);
        exponent = sub<f64>(exponent, mul<f64>(s, weakened));
        addTo<f64>(DECAYS + use, mul<f64>(inverse, add<f64>(mul<f64>(count, scatter), weakened)));
      }
      if (load<f64>(mode, 8) > 0) exponent = sub<f64>(exponent, mul<f64>(count, log<f64>(product)));
    }
    const term = exp<f64>(v128.pmax<f64>(exponent, splat<f64>(-600)));
    chance = add<f64>(chance, term);
    for (let use: usize = 0; use < uses; use += VECTOR)
      addTo<f64>(SLOPES + use, f64x2.neg(mul<f64>(mul<f64>(term, rate), v128.load(DECAYS + use))));
  }
  return chance;
}

/** The logarithm of the bound for SCALED, with its gradient in PULLS: on bit errors, or on symbol errors where `bits` is 0. */
export function logUnionBound(bits: i32, modeCount: i32, nodeCount: i32): f64 {
  const row: usize = 8 * (size + (size & 1)), pulls = SCRATCH + row * stride, zero = splat<f64>(0);
  reserve(pulls + row * stride);
  memory.fill(SCRATCH, 0, 2 * row * stride);
  for (let point = 0; point < size; point++) {
    for (let axis = 0; axis < stride; axis++) store<f64>(SCRATCH + row * axis + 8 * point, load<f64>(coordinate(SCALED, point, axis)));
  }
  for (let node = 0; node < nodeCount; node++) {
    const sine = Math.sin(((node + 0.5) * Math.PI) / (2 * nodeCount));
    store<f64>(RATES + 8 * node, 1 / (8 * sine * sine));
  }
  // Without fading only the whole distance counts, and a pair e²⁵ times less likely than the closest does not.
  const isSteady = modeCount == 1 && load<f64>(MODES, 8) == 0;
  const reach = splat<f64>(isSteady ? leastSquaredDistance(SCALED) + 200 / load<f64>(MODES, 16) : Infinity);
  const uses: usize = isSteady ? VECTOR : 8 * stride;

  let sum = zero, weighed = 0;
  for (let i = 1; i < size; i++) {
    memory.fill(OWN_PULL, 0, VECTOR * stride);
    for (let j = 0; j < i; j += 2) {
      let whole = zero;
      for (let axis = 0, at = SCRATCH; axis < stride; axis += 2, at += 2 * row) {
        const a = sub<f64>(v128.load64_splat(at + 8 * i), v128.load(at + 8 * j));
        const b = sub<f64>(v128.load64_splat(at + row + 8 * i), v128.load(at + row + 8 * j));
        const square = add<f64>(mul<f64>(a, a), mul<f64>(b, b));
        v128.store(DIFFERENCES + VECTOR * axis, a);
        v128.store(DIFFERENCES + VECTOR * axis, b, 16);
        v128.store(SQUARES + 8 * axis, square);
        whole = add<f64>(whole, square);
      }
      if (!v128.any_true(f64x2.lt(whole, reach))) continue;
      if (isSteady) v128.store(SQUARES, whole);
      const weight = bits > 0 ? f64x2(f64(popcnt(i ^ j)), f64(popcnt(i ^ (j + 1)))) : f64x2(1, f64(j + 1 < i));
      sum = add<f64>(sum, mul<f64>(weight, pairChance(uses, modeCount, nodeCount)));
      for (let axis = 0; axis < stride; axis++) {
        const slope = v128.load(SLOPES + (isSteady ? 0 : VECTOR * (axis >> 1)));
        const pull = mul<f64>(mul<f64>(weight, slope), v128.load(DIFFERENCES + VECTOR * axis));
        addTo<f64>(OWN_PULL + VECTOR * axis, pull);
        addTo<f64>(pulls + row * axis + 8 * j, f64x2.neg(pull));
      }
      weighed++;
    }
    for (let axis = 0; axis < stride; axis++) {
      const at = pulls + row * axis + 8 * i;
      store<f64>(at, load<f64>(at) + laneSum<f64>(v128.load(OWN_PULL + VECTOR * axis)));
    }
  }
  const bound = laneSum<f64>(sum);
  for (let point = 0; point < size; point++) {
    for (let axis = 0; axis < stride; axis++)
      store<f64>(coordinate(PULLS, point, axis), (2 * load<f64>(pulls + row * axis + 8 * point)) / bound);
  }
  countWork(0.2 * size * size * stride + f64(weighed) * (stride + nodeCount * (8 + modeCount * f64(isSteady ? 2 : 8 + stride))));
  // Each pair stands for two, and each node has the weight 1 / (2·nodes).
  return Math.log(bound / (f64(nodeCount) * size * max(1, bits)));
}
