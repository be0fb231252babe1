// A lower triangle is packed by rows: entry (i, j ≤ i) is at i(i + 1)/2 + j. It also serves for a symmetric matrix.

export function diagonalIndex(row: number): number {
  return (row * (row + 3)) / 2;
}

export function identityTriangle(size: number): Float64Array {
  const triangle = new Float64Array((size * (size + 1)) / 2);
  for (let i = 0; i < size; i++) triangle[diagonalIndex(i)] = 1;
  return triangle;
}

/** Writes Cholesky's L, with LLᵀ = `symmetric`. Returns false where that is not positive definite, and L is then unfinished. */
export function factorise(symmetric: Float64Array, factor: Float64Array, size: number): boolean {
  for (let i = 0, row = 0; i < size; row += ++i) {
    for (let j = 0, other = 0; j <= i; other += ++j) {
      let rest = symmetric[row + j];
      for (let k = 0; k < j; k++) rest -= factor[row + k] * factor[other + k];
      if (j < i) factor[row + j] = rest / factor[other + j];
      else if (rest > 0) factor[row + j] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** Writes Lx into `target`, from `start` on. It takes two rows a pass, so that neither sum waits for the other. */
export function multiplyLower(
  lower: Float64Array,
  x: Float64Array,
  target: Float64Array,
  start: number,
): void {
  const odd = x.length % 2;
  if (odd) target[start] = lower[0] * x[0];
  for (let i = odd, row = odd; i < x.length; row += 2 * i + 3, i += 2) {
    const next = row + i + 1;
    let upper = 0;
    let under = lower[next + i + 1] * x[i + 1];
    for (let j = 0; j <= i; j++) {
      upper += lower[row + j] * x[j];
      under += lower[next + j] * x[j];
    }
    target[start + i] = upper;
    target[start + i + 1] = under;
  }
}

/** Replaces `x` by L⁻¹x. */
export function solveLower(lower: Float64Array, x: Float64Array): void {
  for (let i = 0, at = 0; i < x.length; i++) {
    let rest = x[i];
    for (let j = 0; j < i; j++) rest -= lower[at++] * x[j];
    x[i] = rest / lower[at++];
  }
}

/** Adds Σ weight·vvᵀ over vectors that lie end to end. It takes four a pass, since the passes over the sum are the cost. */
export function addOuterProducts(
  symmetric: Float64Array,
  weights: readonly number[],
  vectors: Float64Array,
): void {
  const size = vectors.length / weights.length;
  const last = weights.length - 1;
  for (let k = 0; k <= last; k += 4) {
    // Past the end, the last vector stands in with a weight of 0.
    const a = k * size;
    const b = Math.min(k + 1, last) * size;
    const c = Math.min(k + 2, last) * size;
    const d = Math.min(k + 3, last) * size;
    for (let i = 0, at = 0; i < size; i++) {
      const first = weights[k] * vectors[a + i];
      const second = k + 1 > last ? 0 : weights[k + 1] * vectors[b + i];
      const third = k + 2 > last ? 0 : weights[k + 2] * vectors[c + i];
      const fourth = k + 3 > last ? 0 : weights[k + 3] * vectors[d + i];
      for (let j = 0; j <= i; j++) {
        symmetric[at++] +=
          first * vectors[a + j] +
          second * vectors[b + j] +
          (third * vectors[c + j] + fourth * vectors[d + j]);
      }
    }
  }
}
