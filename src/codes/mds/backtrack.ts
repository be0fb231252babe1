import { range } from "../../math/arrays.js";
import { lowestBit, spanOf } from "../../math/gf2.js";
import type { Random } from "../../math/random.js";
import { type Shape, strideOf } from "./design.js";

const MOST_TABLE_ENTRIES = 2 ** 17;
const MOST_FORBIDDEN = 100_000;
/** Table entries that one block may visit before its walk starts afresh, in tables. */
const BLOCK_EFFORT = 200;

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
  /** At each depth, 1 for an allowed pair at [x · width + y]. */
  private readonly tables: Uint8Array[];
  /** For each systematic symbol, the forbidden words that end there: their systematic labels, then their parity bits. */
  private forbidden: number[][] = [];
  private readonly sources: number[] = [];
  private readonly images: number[] = [];
  private effort = 0;

  private constructor(private readonly shape: Shape) {
    this.width = shape.labels ** shape.parities;
    this.tables = range(shape.labelBits + 1).map(() => new Uint8Array(shape.labels * this.width));
  }

  /** `undefined` where the tables would be too large to pay. */
  static of(shape: Shape): Backtracker | undefined {
    return shape.labels ** shape.diversity <= MOST_TABLE_ENTRIES ? new Backtracker(shape) : undefined;
  }

  /** After `prepare`: writes the blocks of A, and returns true, where it finds a code within `budget` table entries. */
  build(blocks: Int32Array, random: Random, budget: number): boolean {
    const { systematic, parities, labelBits, labels: q, bits } = this.shape;
    const maps: Int32Array[] = [];
    let left = budget;
    while (maps.length < systematic) {
      if (left <= 0) return false;
      this.effort = BLOCK_EFFORT * this.tables[0].length;
      left -= this.effort + this.forbidden[maps.length].length;
      const map = this.solveBlock(maps, random);
      left += this.effort;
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

  /** Lists the words that fall short. It returns false where they are too many for a walk to pay. */
  prepare({ leastSquares, logSquare, square }: Demands): boolean {
    const { channels, diversity, systematic, labels: q, labelBits } = this.shape;
    const logs = leastSquares.map(Math.log);
    const labels = new Int32Array(systematic);
    this.forbidden = range(systematic).map(() => []);
    let count = 0;
    const extend = (channel: number, weight: number, log: number, sum: number, parity: number): void => {
      if (
        count > MOST_FORBIDDEN ||
        !(weight < diversity || (weight === diversity && log < logSquare) || sum < square)
      )
        return;
      const last = channel < systematic ? 0 : labels.findLastIndex((label) => label !== 0);
      if (last < 0) return;
      if (channel === channels) {
        this.forbidden[last].push(...labels.subarray(0, last + 1), parity);
        count++;
        return;
      }
      for (let delta = 0; delta < q; delta += channel < systematic ? strideOf(this.shape, channel) : 1) {
        if (channel < systematic) labels[channel] = delta;
        const packed = channel < systematic ? 0 : (parity << labelBits) | delta;
        extend(
          channel + 1,
          weight + Math.sign(delta),
          delta === 0 ? log : log + logs[delta],
          sum + leastSquares[delta],
          packed,
        );
      }
    };
    extend(0, 0, 0, 0, 0);
    return count <= MOST_FORBIDDEN;
  }

  /** The image of every label of the next symbol, or `undefined`. */
  private solveBlock(maps: readonly Int32Array[], random: Random): Int32Array | undefined {
    const symbol = maps.length;
    const words = this.forbidden[symbol];
    const table = this.tables[0].fill(1);
    for (let at = 0; at < words.length; at += symbol + 2) {
      let image = words[at + symbol + 1];
      for (let i = 0; i < symbol; i++) image ^= maps[i][words[at + i]];
      table[words[at + symbol] * this.width + image] = 0;
    }
    this.sources.length = 0;
    this.images.length = 0;
    if (!this.descend(0, strideOf(this.shape, symbol) - 1, random)) return undefined;
    const images = spanOf(this.images);
    const map = new Int32Array(this.shape.labels);
    for (const [index, label] of spanOf(this.sources).entries()) map[label] = images[index];
    return map;
  }

  /** `fixed` marks the bits of x that are folded away. */
  private descend(depth: number, fixed: number, random: Random): boolean {
    const { width } = this;
    const { labels: q } = this.shape;
    if (fixed === q - 1) return true;
    const [table, folded] = [this.tables[depth], this.tables[depth + 1]];
    const source = this.mostBound(table, fixed);
    const rest = fixed | (1 << lowestBit(source));
    const start = random.below(width);
    for (let turn = 0; turn < width && this.effort > 0; turn++) {
      const image = turn ^ start;
      if (table[source * width + image] === 0) continue;
      let isOpen = 1;
      for (let x = (rest + 1) & ~rest; x < q && isOpen; x = ((x | rest) + 1) & ~rest) {
        isOpen = 0;
        for (let y = 0, own = x * width, other = (x ^ source) * width; y < width; y++) {
          const allowed = table[own + y] & table[other + (y ^ image)];
          folded[own + y] = allowed;
          isOpen |= allowed;
        }
        this.effort -= width;
      }
      if (isOpen && this.descend(depth + 1, rest, random)) {
        this.sources.push(source);
        this.images.push(image);
        return true;
      }
    }
    return false;
  }

  private mostBound(table: Uint8Array, fixed: number): number {
    const { width } = this;
    let [best, fewest] = [0, Infinity];
    for (let x = (fixed + 1) & ~fixed; x < this.shape.labels; x = ((x | fixed) + 1) & ~fixed) {
      let count = 0;
      for (let at = x * width; at < (x + 1) * width; at++) count += table[at];
      this.effort -= width;
      if (count < fewest) [best, fewest] = [x, count];
    }
    return best;
  }
}
