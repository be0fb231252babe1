import { Histogram, type Spectrum } from "../../math/histogram.js";
import { type Branch, labelsOf, reachableStates, stateShares, type TrellisDesign } from "./design.js";

// Error events: pairs of paths that leave one state by different labels, and end when they are in one state again.
// An event's distance is √det(ΣBᴴB) over its differences B. That is at least the sum of the steps' own
// distances (Minkowski), with equality where every BᴴB is a multiple of the identity.

/** A Hermitian 2×2 matrix as [a, d, Re b, Im b], and the mean number of neighbours that differ by it. */
interface Term {
  readonly matrix: readonly number[];
  readonly distance: number;
  weight: number;
}

interface Edge {
  /** The pair of next states as first · states + second, or −1 where they are the same. */
  readonly to: number;
  readonly terms: readonly Term[];
}

const MERGED = -1;
/** Far beyond any event that matters; it ends the count of those that a catastrophic loop multiplies. */
const LONGEST_EVENT = 65;
const MOST_WORK = 3e6;
const ZERO = 1e-9;
/** The spectrum reaches this many times the least distance, and its lines are this fraction of that distance wide. */
const SPECTRUM_REACH = 1.6;
const SPECTRUM_BIN = 1e-3;

function distanceOf([a, d, re, im]: readonly number[]): number {
  const determinant = a * d - re * re - im * im;
  return determinant > 1e-12 * (a + d) ** 2 ? Math.sqrt(determinant) : 0;
}

const keyOf = (matrix: readonly number[], bin: number): string =>
  matrix.map((entry) => Math.round(entry / bin) + 0).join();

/** Adds a term to those of its bin, whose matrix becomes their weighted mean. */
function gather(terms: Map<string, Term>, matrix: readonly number[], weight: number, bin: number): void {
  const key = keyOf(matrix, bin);
  const known = terms.get(key);
  const total = weight + (known?.weight ?? 0);
  const mean = known
    ? known.matrix.map((entry, i) => entry + ((matrix[i] - entry) * weight) / total)
    : matrix;
  terms.set(key, { matrix: mean, distance: distanceOf(mean), weight: total });
}

const byDistance = (terms: Map<string, Term>): Term[] =>
  [...terms.values()].sort((a, b) => a.distance - b.distance);

export class ErrorEvents {
  private readonly labels = new Map<string, Float64Array>();
  private readonly knownTerms = new Map<string, Term[]>();
  private readonly knownEdges = new Map<number, Edge[]>();
  /** For each pair of states, the least sum of step distances with which it can merge. */
  private readonly toMerge: Float64Array;
  private readonly shares: number[];
  private readonly reachable: number[];
  private isAdditive = true;

  /** Distances are of the labels times √`scale`. */
  constructor(
    private readonly design: TrellisDesign,
    private readonly scale: number,
  ) {
    this.shares = stateShares(design);
    this.reachable = reachableStates(design);
    this.toMerge = new Float64Array(design.states.length ** 2).fill(Infinity);
    const pairs = this.divergedPairs();
    for (let changed = true; changed; ) {
      changed = false;
      for (const pair of pairs) {
        const least = Math.min(
          ...this.edgesOf(pair).map((edge) => edge.terms[0].distance + this.remaining(edge.to)),
        );
        changed ||= least < this.toMerge[pair];
        this.toMerge[pair] = least;
      }
    }
  }

  /** Whether two paths can stay apart for ever while they send the same. */
  isCatastrophic(): boolean {
    const isSilent = ({ terms }: Edge): boolean => terms.some(({ matrix }) => matrix[0] + matrix[1] < ZERO);
    let alive = this.divergedPairs();
    for (let before = -1; alive.length !== before; ) {
      before = alive.length;
      const set = new Set(alive);
      alive = alive.filter((pair) => this.edgesOf(pair).some((edge) => set.has(edge.to) && isSilent(edge)));
    }
    return alive.length > 0;
  }

  /** The least distance and the least rank of an event. Where `exact` is false the work ran out, and they are upper bounds. */
  least(): { distance: number; rank: number; exact: boolean; isAdditive: boolean } {
    const { isAdditive } = this;
    const bound = Math.min(
      ...this.starts().flatMap(({ edges }) =>
        edges.map((edge) => edge.terms[0].distance + this.remaining(edge.to)),
      ),
    );
    if (isAdditive) return { distance: bound, rank: bound > ZERO ? 2 : 0, exact: true, isAdditive };
    let [distance, rank] = [Infinity, 2];
    // A ceiling that rises from the bound keeps the walk small until it meets its first event.
    for (let ceiling = Math.max(bound, 0.05) * (1 + 1e-6); ; ceiling *= 1.3) {
      const exact = this.walk(
        ZERO,
        true,
        () => Math.min(ceiling, Math.max(ZERO, distance * (1 - ZERO))),
        (found, matrix) => {
          distance = Math.min(distance, found);
          rank = Math.min(rank, found > 0 ? 2 : Number(matrix[0] + matrix[1] > ZERO));
        },
      );
      if (distance < Infinity || !exact || bound === Infinity) return { distance, rank, exact, isAdditive };
    }
  }

  /** The lowest distances, each with the mean number of events that start at one step. */
  spectrum(least: number): Spectrum {
    for (let reach = SPECTRUM_REACH; reach > 1.001; reach = 1 + (reach - 1) / 2) {
      const lines = new Map<string, Term>();
      const bin = least * SPECTRUM_BIN;
      const add = (distance: number, _matrix: unknown, weight: number): void =>
        gather(lines, [distance, distance, 0, 0], weight, bin);
      if (this.walk(bin, false, () => least * reach, add))
        return byDistance(lines).map(({ distance, weight }) => [distance, weight]);
    }
    return [];
  }

  /** Walks all events under the ceiling, a step at a time. With `once`, it goes on from each partial sum only once. Returns whether it finished. */
  private walk(
    bin: number,
    once: boolean,
    ceiling: () => number,
    visit: (distance: number, matrix: readonly number[], weight: number) => void,
  ): boolean {
    const seen = new Set<string>();
    const binned = new Map<readonly Term[], Term[]>();
    const inBins = (terms: readonly Term[]): Term[] => {
      const bins = new Map<string, Term>();
      if (!binned.has(terms)) for (const { matrix, weight } of terms) gather(bins, matrix, weight, bin);
      binned.set(terms, binned.get(terms) ?? byDistance(bins));
      return binned.get(terms) ?? [];
    };
    let work = 0;
    let front = this.starts().map(({ state, edges }) => ({
      edges,
      sums: [{ matrix: [0, 0, 0, 0], distance: 0, weight: this.shares[state] }] as Term[],
    }));
    for (let length = 0; front.length > 0 && (once || length < LONGEST_EVENT); length++) {
      const next = new Map<number, Map<string, Term>>();
      for (const { edges, sums } of front) {
        for (const { to, terms } of edges) {
          const reached = next.get(to) ?? new Map<string, Term>();
          const [steps, remaining] = [inBins(terms), this.remaining(to)];
          for (const sum of sums) {
            for (const step of steps) {
              if (sum.distance + step.distance + remaining >= ceiling()) break;
              if (++work > MOST_WORK) return false;
              const matrix = sum.matrix.map((entry, i) => entry + step.matrix[i]);
              const [distance, weight] = [distanceOf(matrix), sum.weight * step.weight];
              if (distance + remaining >= ceiling()) continue;
              if (to === MERGED) visit(distance, matrix, weight);
              else if (!once || seen.size < seen.add(`${to} ${keyOf(matrix, bin)}`).size)
                gather(reached, matrix, weight, bin);
            }
          }
          if (reached.size > 0) next.set(to, reached);
        }
      }
      front = [...next].map(([pair, sums]) => ({ edges: this.edgesOf(pair), sums: [...sums.values()] }));
      if (length > 20 * LONGEST_EVENT) return false;
    }
    return true;
  }

  private remaining(pair: number): number {
    return pair === MERGED ? 0 : this.toMerge[pair];
  }

  private starts(): { state: number; edges: Edge[] }[] {
    return this.reachable.map((state) => ({
      state,
      edges: this.edgesOf(state * this.design.states.length + state),
    }));
  }

  private divergedPairs(): number[] {
    const pairs = new Set(this.starts().flatMap(({ edges }) => edges.map(({ to }) => to)));
    for (const pair of pairs) if (pair !== MERGED) for (const { to } of this.edgesOf(pair)) pairs.add(to);
    pairs.delete(MERGED);
    return [...pairs];
  }

  private edgesOf(pair: number): Edge[] {
    const { states } = this.design;
    const [own, other] = [states[Math.floor(pair / states.length)], states[pair % states.length]];
    const edges =
      this.knownEdges.get(pair) ??
      own
        .flatMap((sent) =>
          other.map((wrong) => ({
            to: sent.next === wrong.next ? MERGED : sent.next * states.length + wrong.next,
            terms: this.termsOf(sent, wrong),
          })),
        )
        .filter(({ terms }) => terms.length > 0);
    this.knownEdges.set(pair, edges);
    return edges;
  }

  private flatLabels(branch: Branch): Float64Array {
    const key = `${branch.subset} ${branch.transform}`;
    const flat =
      this.labels.get(key) ??
      Float64Array.from(labelsOf(this.design, branch).flat(3), (part) => part * Math.sqrt(this.scale));
    this.labels.set(key, flat);
    return flat;
  }

  /** Every BᴴB between the labels of two branches. Between a branch and itself, a label is not its own neighbour. */
  private termsOf(sent: Branch, wrong: Branch): Term[] {
    const key = [sent.subset, sent.transform, wrong.subset, wrong.transform, sent === wrong].join();
    const known = this.knownTerms.get(key);
    if (known) return known;
    const [first, second] = [this.flatLabels(sent), this.flatLabels(wrong)];
    const weight = 8 / first.length / this.design.states[0].length;
    const plain = new Histogram();
    const terms = new Map<string, Term>();
    const b = new Float64Array(8);
    for (let i = 0; i < first.length; i += 8) {
      for (let j = 0; j < second.length; j += 8) {
        if (sent === wrong && i === j) continue;
        for (let k = 0; k < 8; k++) b[k] = first[i + k] - second[j + k];
        const a = b[0] ** 2 + b[1] ** 2 + b[4] ** 2 + b[5] ** 2;
        const d = b[2] ** 2 + b[3] ** 2 + b[6] ** 2 + b[7] ** 2;
        const re = b[0] * b[2] + b[1] * b[3] + b[4] * b[6] + b[5] * b[7];
        const im = b[0] * b[3] - b[1] * b[2] + b[4] * b[7] - b[5] * b[6];
        if (Math.abs(a - d) + Math.abs(re) + Math.abs(im) < ZERO) plain.add(a, weight);
        else gather(terms, [a, d, re, im], weight, ZERO);
      }
    }
    this.isAdditive &&= terms.size === 0;
    const all = [
      ...terms.values(),
      ...plain.lines().map(([a, count]) => ({ matrix: [a, a, 0, 0], distance: a, weight: count })),
    ];
    this.knownTerms.set(
      key,
      all.sort((x, y) => x.distance - y.distance),
    );
    return all;
  }
}
