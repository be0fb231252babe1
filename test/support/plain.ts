// Plain definitions that share no code with the product.
import { BUILT_IN } from "../../src/codes/contract/registry.js";
import { createGenome } from "../../src/engine/genome.js";
import { createProblem } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { runBatch } from "../../src/sim/statistics/tally.js";

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);
export const total = (values) => [...values].reduce((a, b) => a + b, 0);
export const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
export const complex = (entry) => (typeof entry === "number" ? [entry, 0] : entry);
export const mul = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const sub = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const abs2 = (a) => a[0] ** 2 + a[1] ** 2;
export function logSumExp(values) {
  const most = Math.max(...values);
  return most + Math.log(total(values.map((value) => Math.exp(value - most))));
}

/** Every list with one item from each list. */
export const choices = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

/** The rank and determinant of a square complex matrix, by elimination with full pivoting. */
export function rankAndDeterminant(matrix, tolerance = 1e-9) {
  let rows = matrix;
  let determinant = 1;
  for (let rank = 0; rank < matrix.length; rank++) {
    const [[i, j]] = choices([upTo(rows.length), upTo(rows.length)]).sort(
      (a, b) => abs2(rows[b[0]][b[1]]) - abs2(rows[a[0]][a[1]]),
    );
    const [top, pivot] = [rows[i], rows[i][j]];
    if (Math.sqrt(abs2(pivot)) < tolerance) return { rank, determinant: 0 };
    determinant *= Math.sqrt(abs2(pivot));
    const inverse = [pivot[0] / abs2(pivot), -pivot[1] / abs2(pivot)];
    rows = rows
      .filter((_, r) => r !== i)
      .map((row) =>
        row.map((entry, c) => sub(entry, mul(mul(row[j], inverse), top[c]))).filter((_, c) => c !== j),
      );
  }
  return { rank: matrix.length, determinant };
}

/** ΔᴴΔ. */
export const gramOf = (rows) =>
  rows[0].map((_, i) =>
    rows[0].map((_, j) => rows.reduce((sum, row) => add(sum, mul([row[i][0], -row[i][1]], row[j])), [0, 0])),
  );

/** The BER of Gray QPSK over equal branches of Nakagami-m fading, by Craig's form of the Gaussian tail. */
export function qpskBer(ebn0Db, branches, m = 1, gain = 1) {
  const g = (gain * 10 ** (ebn0Db / 10)) / branches;
  return (
    total(
      upTo(2000).map((i) => (1 + g / (m * Math.sin(((i + 0.5) * Math.PI) / 4000) ** 2)) ** (-m * branches)),
    ) / 4000
  );
}

export const reference = (name) => BUILT_IN.catalogEntry(name).design;
export const metrics = (design) => BUILT_IN.family(design.kind).metrics(design);

export function randomDesigns(settings, count, objective = undefined) {
  const problem = createProblem({ problem: settings, objective });
  return upTo(count).map((seed) => {
    const genome = createGenome(problem, Random.fromSeed(seed));
    return { problem, genome, design: problem.design(genome) };
  });
}

/** Error rates on this thread, with the BER's standard error over frames. */
export function measure(design, options, ebn0Db, frames, seed = 1) {
  const link = BUILT_IN.link(typeof design === "string" ? reference(design) : design, options);
  const { parts, work } = runBatch(link, {
    seed,
    stream: "test",
    snrDb: ebn0Db + 10 * Math.log10(link.bitsPerChannelUse),
    index: 0,
    frames,
  });
  const [{ bitErrors, frameErrors, squaredBitErrors }] = parts;
  const error = Math.sqrt(squaredBitErrors - bitErrors ** 2 / frames) / frames / link.bitsPerFrame;
  return {
    ber: bitErrors / frames / link.bitsPerFrame,
    fer: frameErrors / frames,
    error,
    parts,
    work: work / frames,
    link,
  };
}
