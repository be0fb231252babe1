import { range } from "../../../math/arrays.js";
import { popcount } from "../../../math/bits.js";
import type { Random } from "../../../math/random.js";
import { cauchyBlocks } from "../catalog.js";
import type { Shape } from "../design.js";

// Changes to the blocks of A, held as the label at [row · (d − 1) + block column], and to a labelling.

function twoOf(count: number, random: Random): [number, number] {
  const first = random.below(count);
  return [first, (first + 1 + random.below(count - 1)) % count];
}

/** A random transvection x → x + (x·u)v of `width` bits, as [u, v]. They are invertible, and generate all such maps. */
function transvection(width: number, random: Random): [number, number] {
  for (;;) {
    const [u, v] = [1 + random.below((1 << width) - 1), 1 + random.below((1 << width) - 1)];
    if (popcount(u & v) % 2 === 0) return [u, v];
  }
}

/** Adds a sum of some rows of one block row to some of its rows. The code stays MDS. */
function mixRows({ bits, labelBits, parities }: Shape, blocks: Int32Array, random: Random): void {
  const first = Math.floor(random.below(bits) / labelBits) * labelBits;
  const count = Math.min(labelBits, bits - first);
  if (count < 2) return;
  const [targets, sources] = transvection(count, random);
  for (let at = first * parities; at < (first + 1) * parities; at++) {
    let sum = 0;
    for (let row = 0; row < count; row++) sum ^= -((sources >> row) & 1) & blocks[at + row * parities];
    for (let row = 0; row < count; row++) blocks[at + row * parities] ^= -((targets >> row) & 1) & sum;
  }
}

/** The same for the columns of one block column. */
function mixColumns({ bits, labelBits, parities }: Shape, blocks: Int32Array, random: Random): void {
  if (labelBits < 2) return;
  const [sources, targets] = transvection(labelBits, random);
  for (let at = random.below(parities); at < bits * parities; at += parities) {
    blocks[at] ^= -(popcount(blocks[at] & sources) & 1) & targets;
  }
}

/** Changes the labels of one channel by a linear map. */
export function mix(shape: Shape, blocks: Int32Array, random: Random): void {
  (random.below(shape.channels) < shape.systematic ? mixRows : mixColumns)(shape, blocks, random);
}

/** Draws one row of one block anew. It reaches every code, and may leave the MDS ones. */
export function redrawRow({ bits, parities, labels }: Shape, blocks: Int32Array, random: Random): void {
  blocks[random.below(bits * parities)] = 1 + random.below(labels - 1);
}

/** Exchanges two labels, or all the pairs that one gate "flip bit c where bits a and b are set" exchanges. */
export function mixLabels({ labels, labelBits }: Shape, labelling: Int32Array, random: Random): void {
  const exchange = (a: number, b: number): void => {
    [labelling[a], labelling[b]] = [labelling[b], labelling[a]];
  };
  if (labelBits < 3 || random.below(2) === 0) {
    exchange(...twoOf(labels, random));
    return;
  }
  const [a, b, c] = random.shuffle(range(labelBits)).map((bit) => 1 << bit);
  for (let label = 0; label < labels; label++)
    if (label & a && label & b && !(label & c)) exchange(label, label | c);
}

/** A random code: a Cauchy code, mixed well, where there is one. Otherwise it draws bits, for a repair to mend. */
export function randomBlocks(shape: Shape, blocks: Int32Array, random: Random): void {
  const { channels, parities, labels: q, labelBits, bits } = shape;
  const cauchy = cauchyBlocks(shape, random.shuffle(range(q)));
  for (let at = 0; at < bits * parities; at++) blocks[at] = cauchy?.[at] ?? 1 + random.below(q - 1);
  for (let i = 0; cauchy && i < 4 * channels * labelBits; i++) mix(shape, blocks, random);
}
