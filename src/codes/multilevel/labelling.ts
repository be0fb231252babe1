import { range, sum } from "../../math/arrays.js";
import { popcount } from "../../math/bits.js";
import { rankOf, spanOf } from "../../math/gf2.js";
import { fieldOf, type MultilevelDesign, publishedMap } from "./design.js";
import { gapsOf, type Level, levelsOf } from "./levels.js";

/** How often each difference of a level's symbol is mistaken at high SNR, up to a common factor. */
export function confusions({ words }: Level, maps: readonly ArrayLike<number>[]): Float64Array {
  const gaps = maps.map(gapsOf);
  const weights = new Float64Array(maps[0].length);
  for (const { symbol, elements } of words)
    weights[symbol] += elements.reduce((product, delta, i) => product * gaps[i].closeness[delta], 1);
  return weights.fill(0, 0, 1);
}

/**
 * A linear labelling in which the symbols that are most often confused differ in few bits. The heaviest independent
 * differences get one bit each, and then one is added to another while that lowers the bits lost.
 */
function fewestBitsLabels(weights: Float64Array): number[] {
  let basis: number[] = [];
  for (const delta of range(weights.length).sort((a, b) => weights[b] - weights[a])) {
    if (rankOf([...basis, delta]) > basis.length) basis.push(delta);
  }
  const lossOf = (vectors: readonly number[]): number =>
    sum(Array.from(spanOf(vectors), (delta, label) => weights[delta] * popcount(label)));
  for (let loss = Infinity; lossOf(basis) < loss * (1 - 1e-12); ) {
    loss = lossOf(basis);
    const present = basis;
    const neighbours = present.flatMap((to, i) =>
      present.flatMap((from, j) => (i === j ? [] : [present.with(i, to ^ from)])),
    );
    basis = neighbours.reduce((best, other) => (lossOf(other) < lossOf(best) ? other : best), basis);
  }
  const elements = spanOf(basis);
  return range(weights.length).map((element) => elements.indexOf(element));
}

/**
 * For each level, the bit label of each element. The paper's figure of its two labellings is not in its text, so
 * they are rules here: A1 counts 0, α, α², … in binary, and A2 is the one in which neighbours differ in fewer bits.
 */
export function labelsOf(design: MultilevelDesign): readonly (readonly number[])[] {
  const { labels = "A2", P, maps } = design;
  if (typeof labels === "object") return labels;
  const field = fieldOf(design);
  return levelsOf(field, P).map((level) =>
    labels === "A1" ? publishedMap(field) : fewestBitsLabels(confusions(level, maps)),
  );
}
