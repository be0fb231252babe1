// Searches among the cuts of a lattice. A genome holds points of the shifted lattice, at least distance 1.
import { dot, range } from "../../../math/arrays.js";
import type { Random } from "../../../math/random.js";
import { requireFit } from "../../contract/schema.js";
import type { ConstellationSpec, LatticeName } from "../spec.js";
import { capOf, type Encoding, flatPoints } from "./encoding.js";
import { labelByHalves } from "./labels.js";
import { type Basis, cutLattice, namedLattice, randomOffset, weightsOf } from "./lattice.js";
import { centre, scaleBy, shiftBy, squaredGap, squaredNorms, swapPoints } from "./points.js";
import { recentred } from "./starts.js";

/** Of a lattice point's weights from whole numbers. Designs from tables are rounded. */
const OFF_LATTICE = { genome: 1e-9, design: 1e-3 };

/** A name for each point's place in the lattice that is shifted to `origin`, or `undefined` for one that is not on it. */
function placesOf(
  basis: Basis,
  points: Float64Array,
  origin: ArrayLike<number>,
  slack: number,
): (string | undefined)[] {
  const n = basis.length;
  return range(points.length / n).map((point) => {
    const weights = weightsOf(
      basis,
      basis.map((_, axis) => points[point * n + axis] - origin[axis]),
    );
    return weights.every((weight) => Math.abs(weight - Math.round(weight)) < slack)
      ? weights.map(Math.round).join()
      : undefined;
  });
}

function isCut(basis: Basis, points: Float64Array, slack: number): boolean {
  const places = placesOf(basis, points, points, slack);
  return !places.includes(undefined) && new Set(places).size === places.length;
}

/** Makes the points those of `cut`, whose lattice has much the same shift. Those that stay keep their labels. */
function moveTo(basis: Basis, points: Float64Array, cut: Float64Array): void {
  const n = basis.length;
  const arrivals = new Map(placesOf(basis, cut, cut, 1).map((place, point) => [place, point]));
  const kept = placesOf(basis, points, cut, 1).map((place) => {
    const point = arrivals.get(place);
    arrivals.delete(place);
    return point;
  });
  const spare = [...arrivals.values()];
  for (const [label, point = spare.pop() ?? 0] of kept.entries())
    points.set(cut.subarray(point * n, (point + 1) * n), label * n);
}

function recut(basis: Basis, points: Float64Array): void {
  moveTo(basis, points, cutLattice(basis, points.subarray(0, basis.length), points.length / basis.length));
}

export function cutEncoding(spec: ConstellationSpec, name: LatticeName): Encoding {
  const { size, dimension } = spec;
  const basis = namedLattice(name, dimension);
  // No cut is longer than a line of its points.
  const farthest = size + dimension;

  function create(random: Random): Float64Array {
    const points = cutLattice(basis, randomOffset(basis, random), size);
    labelByHalves(points, dimension);
    return points;
  }

  return {
    space: { type: "real", length: size * dimension, blockLength: dimension, min: -farthest, max: farthest },
    create,
    mutate(points, random) {
      if (random.below(4) === 0) {
        points.set(create(random));
      } else if (random.below(3) === 0) {
        swapPoints(points, dimension, random.below(size), random.below(size));
      } else {
        const deviation = 0.4 * 0.1 ** random.uniform();
        shiftBy(
          points,
          basis.map(() => deviation * random.normal()),
        );
        recut(basis, points);
      }
    },
    repair(points) {
      if (!isCut(basis, points, OFF_LATTICE.genome) || points.some((each) => Math.abs(each) > farthest))
        recut(basis, points);
    },
    genomeOf(design) {
      const points = flatPoints(design, spec);
      let least = Infinity;
      for (let i = 0; i < size; i++)
        for (let j = 0; j < i; j++) least = Math.min(least, squaredGap(points, dimension, i, j));
      scaleBy(points, 1 / Math.sqrt(least));
      requireFit(
        isCut(basis, points, OFF_LATTICE.design),
        `its points do not lie on a shifted ${name}, as that is turned here`,
      );
      const origin = points.slice(0, dimension);
      for (let at = 0; at < points.length; at += dimension) {
        const weights = weightsOf(
          basis,
          origin.map((each, axis) => points[at + axis] - each),
        ).map(Math.round);
        points.set(
          origin.map((each, axis) =>
            weights.reduce((total, weight, row) => total + weight * basis[row][axis], each),
          ),
          at,
        );
      }
      return points;
    },
  };
}

const PEAK_STEPS = 200;

/** Shifts a cut whose peak is above the cap away from its farthest point, in shorter and shorter steps. */
function lowerPeak(points: Float64Array, dimension: number, cap: number): void {
  for (let step = 0; step < PEAK_STEPS; step++) {
    const squares = squaredNorms(points, dimension);
    const peak = Math.max(...squares);
    const allowed = (cap * dot(points, points)) / squares.length;
    if (peak <= allowed) return;
    const at = squares.indexOf(peak) * dimension;
    const length = Math.min(1.01 * (1 - Math.sqrt(allowed / peak)) + 1e-9, 1 / (step + 2) / Math.sqrt(peak));
    shiftBy(
      points,
      points.slice(at, at + dimension).map((each) => -length * each),
    );
  }
}

/** Moves a cut to a better offset: to its mean, and half of the time on to the cut around that. */
export function settleCut(
  spec: ConstellationSpec,
  name: LatticeName,
): (points: Float64Array, random: Random) => void {
  const { dimension } = spec;
  const basis = namedLattice(name, dimension);
  return (points, random) => {
    centre(points, dimension);
    if (random.below(2)) moveTo(basis, points, recentred(basis, points.slice()));
    lowerPeak(points, dimension, capOf(spec));
  };
}
