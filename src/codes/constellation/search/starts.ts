// Random sets of several kinds, from which a free search starts.
import { dot, range } from "../../../math/arrays.js";
import { grayPosition } from "../../../math/bits.js";
import type { Random } from "../../../math/random.js";
import type { Shape } from "../design.js";
import { labelByHalves } from "./labels.js";
import { type Basis, cutLattice, randomOffset } from "./lattice.js";
import { mostMirrors, reflect } from "./mirrors.js";
import { centre } from "./points.js";

export function randomCloud({ size, dimension }: Shape, random: Random): Float64Array {
  return Float64Array.from({ length: size * dimension }, () => random.normal());
}

const MOST_RECENTRINGS = 8;

/** Cuts the lattice around the mean of the cut before, for as long as that moves. Each round lowers the energy. */
export function recentred(basis: Basis, start: Float64Array): Float64Array {
  const n = basis.length;
  let points = start;
  centre(points, n);
  for (let round = 0; round < MOST_RECENTRINGS; round++) {
    points = cutLattice(basis, points.subarray(0, n), points.length / n);
    if (centre(points, n) < 1e-20) break;
  }
  return points;
}

/** Coordinates of all the cuts that one start tries, at most. */
const CUTTING_WORK = 1e5;

/** The cut of least energy among a random number of them. */
export function randomCut(basis: Basis, size: number, random: Random): Float64Array {
  const most = Math.max(1, Math.min(64, CUTTING_WORK / (size * basis.length)));
  return range(Math.ceil(most ** Math.cbrt(random.uniform())))
    .map(() => recentred(basis, cutLattice(basis, randomOffset(basis, random), size)))
    .reduce((best, other) => (dot(other, other) < dot(best, best) ? other : best));
}

/** A random cloud on the positive side of its mirrors, labelled by halves. */
export function mirroredCloud(shape: Shape, mirrors: number, random: Random): Float64Array {
  const { size, dimension } = shape;
  const points = randomCloud(shape, random).map((each, at) =>
    at % dimension < mirrors ? Math.abs(each) : each,
  );
  labelByHalves(points.subarray(0, (size >> mirrors) * dimension), dimension);
  reflect(points, dimension, mirrors);
  return points;
}

/**
 * A product of Gray codes. The bits beside the mirrors' are dealt out to the axes, and a pair of axes is either a
 * rectangle or rings. Levels lie somewhere between evenly and as a Gaussian's would.
 */
export function grayProduct(shape: Shape, random: Random): Float64Array {
  const { size, dimension } = shape;
  const mirrors = mostMirrors(shape);
  const widths = new Array<number>(dimension).fill(0);
  for (let bit = 0, first = random.below(dimension); 2 ** bit < size >> mirrors; bit++)
    widths[random.below(4) ? (first + bit) % dimension : random.below(dimension)]++;
  const ringed = 2 * random.below(1 + (mirrors >> 1));
  const evenness = 0.7 * random.uniform();
  const radiusAt = (share: number): number =>
    Math.sqrt(-Math.log(1 - (1 - evenness) * share) / (1 - evenness));
  const noise = 0.3 * 0.03 ** random.uniform() * size ** (-1 / dimension);
  const points = new Float64Array(size * dimension);
  for (let label = 0; label < size >> mirrors; label++) {
    let rest = label;
    const shares = widths.map((width) => {
      const position = grayPosition(rest % 2 ** width);
      rest >>= width;
      return (position + 0.5) / 2 ** width;
    });
    for (let axis = 0; axis < dimension; axis++) {
      const [radial, angular] = shares.slice(axis - (axis % 2));
      const onRing = radiusAt(radial) * Math.cos((Math.PI / 2) * (axis % 2 ? 1 - angular : angular));
      const onLine = axis < mirrors ? radiusAt(shares[axis] ** 2) : 0;
      points[label * dimension + axis] = (axis < ringed ? onRing : onLine) + noise * random.normal();
    }
  }
  reflect(points, dimension, mirrors);
  return points;
}
