// The weighted sum of a formula over samples, and its gradient, for 16 samples at a time in single precision.
//
// A row holds one quantity for 16 samples. The formula's inputs are linear in a sample's features:
// input o = Σ parameters[o][f] · feature f. The caller lays out the memory, and ../sample-sum.ts describes it.
import { heapStart } from "../../../common/assembly/kit";
import { add, exp, larger, mul, splat, sub } from "../../kernels/assembly/vector";

export { reserve } from "../../../common/assembly/kit";

const ROW: usize = 64;
const SUM = 0;
const RECIPROCAL = 1;

/** The caller fills every field. All but the counts are addresses. */
@unmanaged class Layout {
  features: usize;
  /** An even number. */
  inputs: usize;
  /** An f32 for each input and feature, and a vector for each, whose lanes sum to the derivative. */
  parameters: usize;
  slopes: usize;
  /** A row for each input, side by side, and as many for the derivatives by them. */
  inputRows: usize;
  adjointRows: usize;
  /** The formula's value, and the samples' weights, from which the derivatives start. */
  valueRow: usize;
  weightRow: usize;
  /** The formula's steps lie from `forward` to `backward`, and those of its derivatives from there to `end`. */
  forward: usize;
  backward: usize;
  end: usize;
}

export function freeAddress(): usize {
  return heapStart();
}

/** A step is [SUM, row to write, terms added, terms taken away, …pairs of rows], or [kind, row to write, row, f32]. */
function runSteps(step: usize, end: usize): void {
  while (step < end) {
    const kind = load<i32>(step);
    const out = load<usize>(step, 4);
    if (kind != SUM) {
      const from = load<usize>(step, 8);
      const constant = v128.load32_splat(step, 12);
      for (let at: usize = 0; at < ROW; at += 16) {
        const x = v128.load(from + at);
        v128.store(out + at, kind == RECIPROCAL ? f32x4.div(splat(1), larger(x, constant)) : decay(mul(x, constant)));
      }
      step += 16;
      continue;
    }
    const added: usize = step + 16 + 8 * load<usize>(step, 8);
    const last = added + 8 * load<usize>(step, 12);
    let a = splat(0), b = a, c = a, d = a;
    for (step += 16; step < added; step += 8) {
      const x = load<usize>(step), y = load<usize>(step, 4);
      a = add(a, mul(v128.load(x), v128.load(y)));
      b = add(b, mul(v128.load(x, 16), v128.load(y, 16)));
      c = add(c, mul(v128.load(x, 32), v128.load(y, 32)));
      d = add(d, mul(v128.load(x, 48), v128.load(y, 48)));
    }
    for (; step < last; step += 8) {
      const x = load<usize>(step), y = load<usize>(step, 4);
      a = sub(a, mul(v128.load(x), v128.load(y)));
      b = sub(b, mul(v128.load(x, 16), v128.load(y, 16)));
      c = sub(c, mul(v128.load(x, 32), v128.load(y, 32)));
      d = sub(d, mul(v128.load(x, 48), v128.load(y, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** e^x for x ≤ 0, and 0 below −60, so that its products stay clear of the slow subnormal numbers. */
@inline function decay(x: v128): v128 {
  return v128.and(exp(f32x4.pmin(x, splat(0))), f32x4.gt(x, splat(-60)));
}

/** The inputs from the features, two rows at a time. */
function spread(layout: Layout, block: usize): void {
  const end = block + layout.features * ROW;
  const line: usize = 4 * layout.features;
  let factors = layout.parameters;
  for (let out = layout.inputRows, last = out + layout.inputs * ROW; out < last; out += 2 * ROW, factors += line) {
    let a = splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
    for (let row = block; row < end; row += ROW, factors += 4) {
      const first = v128.load32_splat(factors), second = v128.load32_splat(factors + line);
      let x = v128.load(row);
      a = add(a, mul(x, first));
      e = add(e, mul(x, second));
      x = v128.load(row, 16);
      b = add(b, mul(x, first));
      f = add(f, mul(x, second));
      x = v128.load(row, 32);
      c = add(c, mul(x, first));
      g = add(g, mul(x, second));
      x = v128.load(row, 48);
      d = add(d, mul(x, first));
      h = add(h, mul(x, second));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    v128.store(out, e, 64);
    v128.store(out, f, 80);
    v128.store(out, g, 96);
    v128.store(out, h, 112);
  }
}

/** Adds the block's share of the derivatives by the parameters, for two inputs at a time. */
function gather(layout: Layout, block: usize): void {
  const end = block + layout.features * ROW;
  const line: usize = 16 * layout.features;
  let slope = layout.slopes;
  for (let from = layout.adjointRows, last = from + layout.inputs * ROW; from < last; from += 2 * ROW, slope += line) {
    const a = v128.load(from), b = v128.load(from, 16), c = v128.load(from, 32), d = v128.load(from, 48);
    const e = v128.load(from, 64), f = v128.load(from, 80), g = v128.load(from, 96), h = v128.load(from, 112);
    for (let row = block; row < end; row += ROW, slope += 16) {
      let x = v128.load(row);
      let first = add(v128.load(slope), mul(x, a)), second = add(v128.load(slope + line), mul(x, e));
      x = v128.load(row, 16);
      first = add(first, mul(x, b));
      second = add(second, mul(x, f));
      x = v128.load(row, 32);
      first = add(first, mul(x, c));
      second = add(second, mul(x, g));
      x = v128.load(row, 48);
      v128.store(slope, add(first, mul(x, d)));
      v128.store(slope + line, add(second, mul(x, h)));
    }
  }
}

/**
 * Sums over `count` blocks, each a row for each feature and then a row of weights.
 * With `derives`, it leaves the derivatives by the parameters in `slopes`, as one f32 each.
 */
export function sumBlocks(address: usize, block: usize, count: i32, derives: bool): f64 {
  const layout = changetype<Layout>(address);
  const parameters = layout.inputs * layout.features;
  let total: f64 = 0;
  if (derives) memory.fill(layout.slopes, 0, 16 * parameters);
  for (; count > 0; count--, block += (layout.features + 1) * ROW) {
    spread(layout, block);
    runSteps(layout.forward, layout.backward);
    let lanes = splat(0);
    for (let at: usize = 0; at < ROW; at += 16) {
      const weights = v128.load(block + layout.features * ROW + at);
      v128.store(layout.weightRow + at, weights);
      lanes = add(lanes, mul(weights, v128.load(layout.valueRow + at)));
    }
    total += sumOfLanes(lanes);
    if (!derives) continue;
    runSteps(layout.backward, layout.end);
    gather(layout, block);
  }
  for (let i: usize = 0; derives && i < parameters; i++) store<f32>(layout.slopes + 4 * i, sumOfLanes(v128.load(layout.slopes + 16 * i)));
  return total;
}

@inline function sumOfLanes(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + (f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3));
}
