// The BCJR algorithm for any terminated convolutional code, on four frames at a time: one a lane.
//
// A label is a distinct pair of input and output bits. A trellis is a `Trellis` followed by two tables
// of [byte offset of the other state, byte offset of the label]: each state's branches out, then each
// state's branches in. Then come the labels' bits, with the outputs lowest and the first of each lowest.
import { add, IMPOSSIBLE, maxStar, splat, sub, VECTOR } from "./vector";

@unmanaged class Trellis {
  states: usize;
  branches: usize;
  labels: usize;
  outputs: usize;
  inputs: usize;
}

const HEADER: usize = 20;

@inline function fill(at: usize, vectors: usize, value: f32): void {
  for (const end = at + vectors * VECTOR; at < end; at += VECTOR) v128.store(at, splat(value));
}

/** Each label's log-likelihood, less `offset`: subtracting it here keeps the state metrics in range. */
@inline function weighLabels(code: Trellis, labelBits: usize, llrs: usize, offset: v128, out: usize): void {
  for (let label: usize = 0; label < code.labels; label++) {
    let metric = f32x4.neg(offset);
    for (let bits = load<u32>(labelBits + 4 * label) & ((1 << <u32>code.outputs) - 1); bits; bits &= bits - 1) {
      metric = sub(metric, v128.load(llrs + ctz(bits) * VECTOR));
    }
    v128.store(out + label * VECTOR, metric);
  }
}

@inline function extend(branch: usize, metrics: usize, gammas: usize): v128 {
  return add(v128.load(metrics + load<usize>(branch)), v128.load(gammas + load<usize>(branch, 4)));
}

@inline function advance(code: Trellis, table: usize, from: usize, gammas: usize, to: usize, exact: bool): void {
  const stride = 8 * code.branches;
  for (const end = to + code.states * VECTOR; to < end; to += VECTOR, table += stride) {
    let metric = maxStar(extend(table, from, gammas), extend(table + 8, from, gammas), exact);
    for (let branch = table + 16; branch < table + stride; branch += 16) {
      metric = maxStar(metric, maxStar(extend(branch, from, gammas), extend(branch + 8, from, gammas), exact), exact);
    }
    v128.store(to, metric);
  }
}

@inline function decode(trellis: usize, steps: i32, channel: usize, posterior: usize, betas: usize, scratch: usize, exact: bool): void {
  const code = changetype<Trellis>(trellis);
  const stateBytes = code.states * VECTOR;
  const outgoing = trellis + HEADER;
  const incoming = outgoing + 8 * code.states * code.branches;
  const labelBits = incoming + 8 * code.states * code.branches;
  const bits = code.outputs + code.inputs;
  const gammas = scratch + 2 * stateBytes;
  const totals = gammas + code.labels * VECTOR;

  fill(betas + steps * stateBytes, code.states, IMPOSSIBLE);
  fill(betas + steps * stateBytes, 1, 0);
  for (let step = steps - 1; step > 0; step--) {
    const later = betas + (step + 1) * stateBytes;
    weighLabels(code, labelBits, channel + step * code.outputs * VECTOR, v128.load(later), gammas);
    advance(code, outgoing, later, gammas, later - stateBytes, exact);
  }

  let alpha = scratch, spare = scratch + stateBytes;
  fill(alpha, code.states, IMPOSSIBLE);
  fill(alpha, 1, 0);
  for (let step = 0; step < steps; step++, posterior += bits * VECTOR) {
    const later = betas + (step + 1) * stateBytes;
    weighLabels(code, labelBits, channel + step * code.outputs * VECTOR, v128.load(alpha), gammas);
    fill(totals, code.labels, IMPOSSIBLE);
    for (let state: usize = 0, branch = outgoing; state < stateBytes; state += VECTOR) {
      const reached = v128.load(alpha + state);
      for (const end = branch + 8 * code.branches; branch < end; branch += 8) {
        const total = totals + load<usize>(branch, 4);
        v128.store(total, maxStar(v128.load(total), add(reached, v128.load(later + load<usize>(branch))), exact));
      }
    }
    for (let bit: usize = 0; bit < bits; bit++) {
      let zero = splat(IMPOSSIBLE), one = zero;
      for (let label: usize = 0; label < code.labels; label++) {
        const metric = add(v128.load(totals + label * VECTOR), v128.load(gammas + label * VECTOR));
        if ((load<usize>(labelBits + 4 * label) >> bit) & 1) one = maxStar(one, metric, exact);
        else zero = maxStar(zero, metric, exact);
      }
      v128.store(posterior + bit * VECTOR, sub(zero, one));
    }
    advance(code, incoming, alpha, gammas, spare, exact);
    const used = alpha;
    alpha = spare;
    spare = used;
  }
}

/**
 * `channel` holds a vector of LLRs for each output bit. For each step, `posterior` gets the LLRs of the
 * outputs and then of the inputs. `betas` holds states × (steps + 1) vectors, `scratch` 2 × (states + labels).
 */
export function bcjr(trellis: usize, steps: i32, channel: usize, posterior: usize, betas: usize, scratch: usize, exact: bool): void {
  if (exact) decode(trellis, steps, channel, posterior, betas, scratch, true);
  else decode(trellis, steps, channel, posterior, betas, scratch, false);
}
