// Lines in complex space, straight from the definitions.

const parts = (entry) => (typeof entry === "number" ? [entry, 0] : entry);

/** Σ conj(x)·y over the lengths of both. */
export function unitProduct(x, y) {
  let [re, im] = [0, 0];
  for (let k = 0; k < x.length; k++) {
    const [[a, b], [c, d]] = [parts(x[k]), parts(y[k])];
    re += a * c + b * d;
    im += a * d - b * c;
  }
  const lengths = Math.hypot(...x.flat()) * Math.hypot(...y.flat());
  return [re / lengths, im / lengths];
}

/** [i, j, |⟨x, y⟩|] for each pair. */
export function overlaps({ vectors }) {
  return vectors.flatMap((x, i) =>
    vectors.slice(0, i).map((y, j) => [i, j, Math.hypot(...unitProduct(x, y))]),
  );
}

export function coherence(design) {
  return overlaps(design).reduce((most, [, , overlap]) => Math.max(most, overlap), 0);
}

const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

/**
 * The chance that the wrong one of two lines holds more energy. At one receiver, the difference of the two energies is a
 * Hermitian form whose eigenvalues have the sum ρs and the product −(1 + ρ)s, with s = 1 − overlap². The wrong side wins
 * if it is the last of two Poisson processes to reach as many events as there are receivers.
 */
export function confusion(overlap, blockSnr, receivers) {
  const s = 1 - overlap ** 2;
  const spread = Math.sqrt((blockSnr * s) ** 2 + 4 * (1 + blockSnr) * s);
  const p = (spread - blockSnr * s) / 2 / spread;
  const events = 2 * receivers - 1;
  let chance = 0;
  for (let k = receivers; k <= events; k++) chance += choose(events, k) * p ** k * (1 - p) ** (events - k);
  return chance;
}

export function unionBound(design, snrDb, receivers, measure) {
  const { length } = design.vectors;
  const blockSnr = design.vectors[0].length * 10 ** (snrDb / 10);
  const share = (i, j) =>
    measure === "fer" ? 1 : (i ^ j).toString(2).replaceAll("0", "").length / (length - 1).toString(2).length;
  return overlaps(design).reduce(
    (total, [i, j, overlap]) => total + (2 / length) * share(i, j) * confusion(overlap, blockSnr, receivers),
    0,
  );
}

/** The symbol error rate of non-coherent FSK with `size` tones in Rayleigh fading. */
export function fskErrorRate(size, blockSnr) {
  let rate = 0;
  for (let k = 1; k < size; k++) rate += ((-1) ** (k + 1) * choose(size - 1, k)) / (1 + k + k * blockSnr);
  return rate;
}
