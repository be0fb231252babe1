import { range } from "../../math/arrays.js";
import { eliminate, spanOf } from "../../math/gf2.js";
import { Histogram, type Spectrum } from "../../math/histogram.js";
import { leastDistance } from "../../sim/constellation.js";
import type { PairWalk } from "../objectives/channel.js";
import { codebookOf, constellationOf, distanceTable, type MdsDesign, meanEnergy } from "./design.js";

/** Pairs of codewords that one distribution may visit. Up to 12 bits, that is all of them. */
const MOST_PAIRS = 2 ** 24;

/** The pairs of codewords of one design. Both are of a linear code, so a pair is a codeword and a difference. */
export class Pairs {
  private readonly codebook: Uint16Array[];
  private readonly distances: Float64Array;
  private readonly q: number;
  private readonly known = new Map<string, Int32Array>();
  /** d_min² over the mean energy of a channel use. */
  readonly unit: number;
  /** For each difference, the mask of the channels that it changes. */
  readonly supports: Uint16Array;

  constructor(private readonly design: MdsDesign) {
    const constellation = constellationOf(design);
    this.codebook = codebookOf(design);
    this.distances = distanceTable(constellation);
    this.q = constellation.points.length;
    this.unit = leastDistance(constellation.points) ** 2 / meanEnergy(this.codebook, constellation);
    this.supports = this.codebook[0].map((_, word) =>
      this.codebook.reduce((mask, labels, i) => mask | (Number(labels[word] !== 0) << i), 0),
    );
  }

  /** Every pair. */
  readonly walk: PairWalk = (visit) => {
    const { codebook, distances, q, supports } = this;
    const z = new Float64Array(codebook.length);
    for (let difference = 1; difference < supports.length; difference++) {
      // Of the two orders of a pair, it takes the one with 0 at the difference's highest bit.
      const top = 1 << (31 - Math.clz32(difference));
      for (let word = 0; word < supports.length; word = (word + 1 + top) & ~top) {
        for (let i = 0; i < z.length; i++) z[i] = distances[codebook[i][difference] * q + codebook[i][word]];
        visit(z, supports[difference], 2 / supports.length);
      }
    }
  };

  /**
   * The squared product or Euclidean distances of the pairs with the given differences, each with the mean number
   * of such neighbours of a codeword. It takes the differences in the order of a lower bound, so where it has to
   * stop, the distribution is exact below that bound.
   */
  distribution(differences: readonly number[], isProduct: boolean): { lines: Spectrum; isWhole: boolean } {
    const { codebook, distances, q } = this;
    const least = range(q).map((delta) => Math.min(...distances.subarray(delta * q, (delta + 1) * q)));
    const bounds = differences.map((difference) =>
      codebook.reduce(
        (bound, labels) =>
          isProduct ? bound * (least[labels[difference]] || 1) : bound + least[labels[difference]],
        Number(isProduct),
      ),
    );
    const histogram = new Histogram();
    let [visited, smallest] = [0, Infinity];
    for (const index of range(differences.length).sort((a, b) => bounds[a] - bounds[b])) {
      if (visited >= MOST_PAIRS && bounds[index] > smallest * (1 + 1e-6)) histogram.lower(bounds[index]);
      if (bounds[index] >= histogram.ceiling) break;
      const changed = codebook.filter((labels) => labels[differences[index]] !== 0);
      const words = this.representatives(changed);
      const values = new Float64Array(words.length).fill(Number(isProduct));
      for (const labels of changed) {
        const row = labels[differences[index]] * q;
        for (let i = 0; i < words.length; i++) {
          const distance = distances[row + labels[words[i]]];
          values[i] = isProduct ? values[i] * distance : values[i] + distance;
        }
      }
      for (let i = 0; i < values.length; i++) {
        histogram.add(values[i], 1 / values.length);
        if (values[i] < smallest) smallest = values[i];
      }
      visited += words.length;
    }
    return { lines: histogram.lines(), isWhole: histogram.ceiling === Infinity };
  }

  /** Codewords that show each combination of labels on some channels once. All combinations are equally common. */
  private representatives(channels: readonly Uint16Array[]): Int32Array {
    const key = channels.map((labels) => this.codebook.indexOf(labels)).join();
    let words = this.known.get(key);
    if (words) return words;
    let rest = Int32Array.from(range(this.design.bits), (bit) => 1 << bit);
    const basis: number[] = [];
    for (const labels of channels) {
      const rank = eliminate(
        rest.map((word) => labels[word]),
        rest,
      );
      basis.push(...rest.subarray(0, rank));
      rest = rest.subarray(rank);
    }
    words = spanOf(basis);
    if (this.known.size < 32) this.known.set(key, words);
    return words;
  }
}
