// The information that a set loses, as a mean over samples of the noise and the gains: for fading, and for more
// dimensions than a grid can cover. Each lane has a sample of its own.
//
// NODES holds rows of `nodes` f32: for each axis the noise, and then for each axis the gain. SCRATCH holds:
//
//   SCRATCH    the set, each coordinate filling a vector
//   SUMS       for each coordinate, a vector whose lanes add up to the gradient
//   NEAR       the points that are likely enough to count: a likelihood for each lane, and 16 bytes on, the point
import { reserve } from "../../../../common/assembly/kit";
import { add, addTo, div, exp, lanes, loadSingles, laneSum, log, mul, splat, sub, VECTOR } from "./lanes";
import { coordinate, countWork, dimension, NODES, nodes, PULLS, SCALED, SCRATCH, size } from "./layout";

const ENTRY: usize = 32;
const RECEIVED = memory.data(256, 16), GAINS = memory.data(256, 16);
/** For each bit, the likelihoods of the points that share it with the one sent, and of the others. */
const PLANES = memory.data(12 * 32, 16);

/** One vector of samples for one point sent. It adds to SUMS, and returns the loss of each lane. */
function sampleLoss<T>(sent: i32, node: i32, bits: i32, sums: usize, near: usize): v128 {
  const row = VECTOR * dimension, own = SCRATCH + row * sent, zero = splat<T>(0), planes: usize = 2 * VECTOR * bits;
  let noisePower = zero;
  for (let axis = 0; axis < dimension; axis++) {
    const noise = loadSingles<T>(NODES + 4 * (axis * nodes + node));
    const gain = loadSingles<T>(NODES + 4 * ((dimension + axis) * nodes + node));
    v128.store(GAINS + VECTOR * axis, gain);
    v128.store(RECEIVED + VECTOR * axis, add<T>(mul<T>(gain, v128.load(own + VECTOR * axis)), noise));
    noisePower = add<T>(noisePower, mul<T>(noise, noise));
  }
  for (let at: usize = 0; at < planes; at += VECTOR) v128.store(PLANES + at, zero);

  // Likelihoods are over that of the point sent. Those below e⁻¹² or e⁻²⁸ are left out.
  const limit = add<T>(noisePower, splat<T>(sizeof<T>() == 4 ? 24 : 56));
  let end = near, all = zero;
  for (let point = 0, other = SCRATCH; point < size; point++, other += row) {
    let square = zero;
    for (let at: usize = 0; at < row; at += VECTOR) {
      const miss = sub<T>(v128.load(RECEIVED + at), mul<T>(v128.load(GAINS + at), v128.load(other + at)));
      square = add<T>(square, mul<T>(miss, miss));
    }
    v128.store(end, square);
    store<i32>(end, point, 16);
    end += usize(v128.any_true(v128.lt<T>(square, limit))) << 5;
  }
  for (let entry = near; entry < end; entry += ENTRY) {
    const likelihood = exp<T>(v128.pmax<T>(mul<T>(sub<T>(noisePower, v128.load(entry)), splat<T>(0.5)), splat<T>(-40)));
    v128.store(entry, likelihood);
    all = add<T>(all, likelihood);
    for (let at: usize = 0, differing = load<i32>(entry, 16) ^ sent; at < planes; at += 2 * VECTOR, differing >>= 1)
      addTo<T>(PLANES + at + ((differing & 1) << 4), likelihood);
  }

  // The planes become the derivatives of the loss by a likelihood that they hold.
  const logAll = log<T>(all), byAll = div<T>(splat<T>(1), all);
  let loss = bits > 0 ? zero : logAll;
  for (let at: usize = 0; at < planes; at += 2 * VECTOR) {
    const same = v128.load(PLANES + at);
    loss = add<T>(loss, sub<T>(logAll, log<T>(same)));
    v128.store(PLANES + at, sub<T>(byAll, div<T>(splat<T>(1), same)));
    v128.store(PLANES + at, byAll, 16);
  }
  for (let entry = near; entry < end; entry += ENTRY) {
    const point = load<i32>(entry, 16);
    let slope = bits > 0 ? zero : byAll;
    for (let at: usize = 0, differing = point ^ sent; at < planes; at += 2 * VECTOR, differing >>= 1)
      slope = add<T>(slope, v128.load(PLANES + at + ((differing & 1) << 4)));
    slope = mul<T>(slope, v128.load(entry));
    for (let at: usize = 0; at < row; at += VECTOR) {
      const gain = v128.load(GAINS + at);
      const pull = mul<T>(mul<T>(slope, gain), sub<T>(v128.load(RECEIVED + at), mul<T>(gain, v128.load(SCRATCH + row * point + at))));
      addTo<T>(sums + row * point + at, pull);
      addTo<T>(sums + row * sent + at, v128.neg<T>(pull));
    }
  }
  countWork(0.6 * size * (dimension + 1) + f64((end - near) / ENTRY) * (4 + bits + dimension));
  return loss;
}

/**
 * The loss of SCALED in nats, with its gradient in PULLS. It sends `count` points from `firstPoint` on, in steps of
 * `leap`, and each meets the next `each` nodes from `firstNode` on. Those two and `nodes` are multiples of 4.
 */
export function sampledLoss<T>(bits: i32, firstPoint: i32, leap: i32, count: i32, firstNode: i32, each: i32): f64 {
  const bytes = VECTOR * size * dimension, sums = SCRATCH + bytes, near = sums + bytes;
  reserve(near + ENTRY * (size + 1));
  memory.fill(sums, 0, bytes);
  for (let point = 0, at = SCRATCH; point < size; point++) {
    for (let axis = 0; axis < dimension; axis++, at += VECTOR) v128.store(at, splat<T>(load<f64>(coordinate(SCALED, point, axis))));
  }
  let loss: f64 = 0;
  for (let taken = 0, sent = firstPoint, node = firstNode; taken < count; taken++, sent = (sent + leap) % size) {
    for (let met = 0; met < each; met += lanes<T>(), node = (node + lanes<T>()) % nodes)
      loss += laneSum<T>(sampleLoss<T>(sent, node, bits, sums, near));
  }
  const share = 1 / (f64(count) * each);
  for (let point = 0, at = sums; point < size; point++) {
    for (let axis = 0; axis < dimension; axis++, at += VECTOR) store<f64>(coordinate(PULLS, point, axis), share * laneSum<T>(v128.load(at)));
  }
  countWork(2 * size * dimension);
  return share * loss;
}
