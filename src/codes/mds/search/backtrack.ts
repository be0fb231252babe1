import { instantiate } from "../../../common/wasm.js";
import { range, roundOffNoise } from "../../../math/arrays.js";
import { spanOf } from "../../../math/gf2.js";
import type { Random } from "../../../math/random.js";
import { type Shape, strideOf } from "../design.js";

const MOST_TABLE_ENTRIES = 2 ** 17;
const MOST_FORBIDDEN = 100_000;
const KEPT_LISTS = 8;
/** Table entries that one block may visit before its walk starts afresh, in tables. */
const BLOCK_EFFORT = 200;
/** What the work around the walk counts as: each number of a forbidden word, and a call as so many numbers. */
const ENTRIES_A_NUMBER = 8;
const CALL_NUMBERS = 500;

/** The functions of `assembly/`, where each is described. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  allowAll(labelBits: number, images: number): number;
  solve(fixed: number, entries: number, seed: number): number;
  choicesAddress(): number;
  effortLeft(): number;
}

let kernels: Kernels | undefined;

/** What a code must reach, judged by the least squared distance of each label difference. */
export interface Demands {
  readonly leastSquares: Float64Array;
  /** ln ζ², and ξ². */
  readonly logSquare: number;
  readonly square: number;
}

/**
 * Builds a code that holds none of the words that fall short of some demands, one block row of A at a time.
 *
 * A block row is a linear map from a symbol's label x to the parity bits y. Given the rows above, a table says
 * which pairs (x, y) are allowed. Fixing the image of one x folds the table in half, since its sum with every
 * other x must be allowed too. The walk always fixes the x that has the fewest images left.
 */
export class Backtracker {
  /** The number of values of all the parity bits together. */
  private readonly width: number;
  /** For each systematic symbol, the forbidden words that end there: their systematic labels, then their parity bits. */
  private forbidden: number[][] = [];
  /** The same for the latest demands, since a search returns to a few again and again. */
  private readonly lists = new Map<string, number[][]>();
  /** Table entries that `build` may still visit. */
  private effort = 0;

  private constructor(private readonly shape: Shape) {
    this.width = shape.labels ** shape.parities;
  }

  /** `undefined` where the tables would be too large to pay. */
  static of(shape: Shape): Backtracker | undefined {
    return shape.labels ** shape.diversity <= MOST_TABLE_ENTRIES ? new Backtracker(shape) : undefined;
  }

  /** After `prepare`: writes the blocks of A, and returns true, where it finds a code within `budget` table entries. */
  build(blocks: Int32Array, random: Random, budget: number): boolean {
    const { systematic, parities, labelBits, labels: q, bits } = this.shape;
    const maps: Int32Array[] = [];
    this.effort = budget;
    while (maps.length < systematic) {
      if (this.effort <= 0) return false;
      const map = this.solveBlock(maps, random);
      if (map) maps.push(map);
      else maps.length = random.below(maps.length);
    }
    for (let bit = 0; bit < bits; bit++) {
      const image = maps[Math.floor(bit / labelBits)][q >> (1 + (bit % labelBits))];
      for (let j = 0; j < parities; j++)
        blocks[bit * parities + j] = (image >> ((parities - 1 - j) * labelBits)) & (q - 1);
    }
    return true;
  }

  /** Sets the demands. It returns false where too many words fall short of them for a walk to pay. */
  prepare({ leastSquares, logSquare, square }: Demands): boolean {
    const demands = { leastSquares, logSquare: roundOffNoise(logSquare), square };
    const key = `${demands.logSquare} ${square} ${leastSquares.join()}`;
    const { lists } = this;
    if (!lists.has(key)) {
      if (lists.size === KEPT_LISTS) lists.delete([...lists.keys()][0]);
      lists.set(key, this.listForbidden(demands));
    }
    this.forbidden = lists.get(key) ?? [];
    return this.forbidden.length > 0;
  }

  /** The words that fall short, or no lists at all where they are too many. */
  private listForbidden({ leastSquares, logSquare, square }: Demands): number[][] {
    const { channels, diversity, systematic, labels: q, labelBits } = this.shape;
    const logs = leastSquares.map(Math.log);
    const nearestFirst = range(q)
      .slice(1)
      .sort((a, b) => leastSquares[a] - leastSquares[b]);
    const labels = new Int32Array(systematic);
    const forbidden = range(systematic).map((): number[] => []);
    let count = 0;
    // `last` is the latest systematic symbol that is not zero.
    const extend = (
      channel: number,
      last: number,
      weight: number,
      log: number,
      sum: number,
      parity: number,
    ): void => {
      const isSystematic = channel < systematic;
      if (count > MOST_FORBIDDEN || (last < 0 && !isSystematic)) return;
      if (channel === channels) {
        const words = forbidden[last];
        for (let i = 0; i <= last; i++) words.push(labels[i]);
        words.push(parity);
        count++;
        return;
      }
      const stride = isSystematic ? strideOf(this.shape, channel) : 1;
      if (isSystematic) labels[channel] = 0;
      extend(channel + 1, last, weight, log, sum, parity << labelBits);
      for (const delta of nearestFirst) {
        const isShort = weight + 1 < diversity || (weight + 1 === diversity && log + logs[delta] < logSquare);
        if (!isShort && sum + leastSquares[delta] >= square) return;
        if (delta % stride !== 0) continue;
        if (isSystematic) labels[channel] = delta;
        extend(
          channel + 1,
          isSystematic ? channel : last,
          weight + 1,
          log + logs[delta],
          sum + leastSquares[delta],
          isSystematic ? 0 : (parity << labelBits) | delta,
        );
      }
    };
    extend(0, -1, 0, 0, 0, 0);
    return count <= MOST_FORBIDDEN ? forbidden : [];
  }

  /** The image of every label of the next symbol, or `undefined`. */
  private solveBlock(maps: readonly Int32Array[], random: Random): Int32Array | undefined {
    const { labels: q, labelBits } = this.shape;
    const symbol = maps.length;
    const words = this.forbidden[symbol];
    kernels ??= instantiate<Kernels>("codes/mds/search");
    const address = kernels.allowAll(labelBits, this.width);
    const table = new Uint8Array(kernels.memory.buffer, address);
    const rowBytes = Math.max(16, this.width);
    for (let at = 0; at < words.length; at += symbol + 2) {
      let image = words[at + symbol + 1];
      for (let i = 0; i < symbol; i++) image ^= maps[i][words[at + i]];
      table[words[at + symbol] * rowBytes + image] = 0;
    }
    const stride = strideOf(this.shape, symbol);
    const allowance = BLOCK_EFFORT * q * rowBytes;
    const isSolved = kernels.solve(stride - 1, allowance, random.int32());
    this.effort -= allowance - kernels.effortLeft() + ENTRIES_A_NUMBER * (words.length + CALL_NUMBERS);
    if (!isSolved) return undefined;
    const choices = new Int32Array(table.buffer, kernels.choicesAddress(), 2 * Math.log2(q / stride));
    const [sources, images] = [0, 1].map((part) => spanOf(choices.filter((_, i) => i % 2 === part)));
    const map = new Int32Array(q);
    for (let i = 0; i < sources.length; i++) map[sources[i]] = images[i];
    return map;
  }
}
