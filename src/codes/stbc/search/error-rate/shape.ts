import { InputError } from "../../../../common/errors.js";
import { dot, range, sum } from "../../../../math/arrays.js";
import { type Complex, energy, times, toEntry } from "../../../../math/complex.js";
import { tabulate } from "../../../../math/matrix.js";
import {
  type Constellation,
  meanOf,
  namedConstellation,
  type Unit,
  unitsOf,
} from "../../../../sim/constellation.js";
import { type Slip, slipsOf } from "../../../../sim/prediction/differences.js";
import { componentMatrices, type Size, type StbcDesign, symbolConstellations } from "../../design.js";

/**
 * A complex code as the search holds it. Its entries are one array: the matrix of each real component that carries
 * data, by rows, with each real part before its imaginary part. Components have unit variance, so a code has the
 * right energy where the squares of its entries sum to the number of slots.
 */
export interface CodeShape extends Size {
  /** The component of each matrix: 2s is Re xₛ, and 2s + 1 is Im xₛ. */
  readonly components: readonly number[];
  /** The numbers in one matrix. */
  readonly matrixLength: number;
  /** Units are the parts that have labels of their own: an axis of QAM, or a whole PSK symbol. All are alike. */
  readonly units: number;
  /** The matrices of a unit, 1 or 2. */
  readonly unitWidth: number;
  readonly points: Unit["points"];
  /** Present where `points` are not the constellation's, whose two components differ in variance or are correlated. */
  readonly skew?: Skew;
  readonly slips: readonly Slip[];
  /** Of a codeword. */
  readonly bits: number;
}

/** The units that are decided together. */
export type Grouping = readonly (readonly number[])[];

/** [a, b, c]: a point (u, v) of the search is the point (a·u, b·u + c·v) of the constellation. */
type Skew = readonly [number, number, number];

/** The share of the energy in the mean of the points that a prediction may overlook. */
const MOST_MEAN = 1e-4;

/** Cholesky's factor of twice the covariance of a user's own points. */
function skewOf(constellation: Constellation): Skew | undefined {
  const { points, written, axes, name } = constellation;
  if (!written || axes) return undefined;
  if (energy(meanOf(constellation)) > MOST_MEAN)
    throw new InputError(
      `errorRate needs a constellation whose mean is 0, and that of ${name} is not; subtract it`,
    );
  const moment = (i: number, j: number): number =>
    (2 * sum(points.map((point) => point[i] * point[j]))) / points.length;
  if (moment(0, 0) * moment(1, 1) - moment(0, 1) ** 2 < 1e-6)
    throw new InputError(
      `errorRate takes points on one line only where they are real and symmetric, and ${name} are not`,
    );
  const a = Math.sqrt(moment(0, 0));
  const b = moment(0, 1) / a;
  return [a, b, Math.sqrt(moment(1, 1) - b * b)];
}

const inverseOf = ([a, b, c]: Skew): Skew => [1 / a, -b / (a * c), 1 / c];

/** From the matrices of the components that `skew` gives, to those of the components that it takes. */
function throughSkew({ matrixLength }: CodeShape, [a, b, c]: Skew, entries: Float64Array): Float64Array {
  return entries.map((entry, at) =>
    Math.floor(at / matrixLength) % 2 ? c * entry : a * entry + b * entries[at + matrixLength],
  );
}

export function codeShape({ symbols, antennas, slots }: Size, constellation: string): CodeShape {
  const named = namedConstellation(constellation);
  const units = unitsOf(range(symbols).map(() => named));
  const components = units.flatMap((unit) => unit.components);
  const skew = skewOf(named);
  const [a, b, c] = inverseOf(skew ?? [1, 0, 1]);
  const points = units[0].points.map((point) =>
    (skew ? [a * point[0], b * point[0] + c * point[1]] : point).map(
      (value) => value * Math.sqrt(components.length / symbols),
    ),
  );
  return {
    ...{ symbols, antennas, slots, components, points, skew },
    matrixLength: 2 * slots * antennas,
    units: units.length,
    unitWidth: units[0].components.length,
    slips: slipsOf({ points }),
    bits: symbols * named.bits,
  };
}

/** The matrices of these units, by number. */
export function matricesOf({ unitWidth }: CodeShape, units: readonly number[]): number[] {
  return units.flatMap((unit) => range(unitWidth).map((axis) => unit * unitWidth + axis));
}

/** Scales the entries to the right energy, in place, and returns the factor. */
export function normalise({ slots }: CodeShape, entries: Float64Array): number {
  const factor = Math.sqrt(slots / dot(entries, entries));
  for (let i = 0; i < entries.length; i++) entries[i] *= factor;
  return factor;
}

/** A and B, where the component's matrix is Aₙ or jBₙ. A real constellation has no use for B, which then equals A. */
export function toMatrices(shape: CodeShape, own: Float64Array): Pick<StbcDesign, "A" | "B"> {
  const { symbols, slots, antennas, components, matrixLength, skew } = shape;
  const entries = skew ? throughSkew(shape, inverseOf(skew), own) : own;
  const matrixOf = (component: number, factor: Complex): StbcDesign["A"][number] =>
    tabulate(slots, antennas, (slot, antenna) => {
      const at = components.indexOf(component) * matrixLength + 2 * (slot * antennas + antenna);
      return toEntry(times([entries[at], entries[at + 1]], factor));
    });
  const A = range(symbols).map((s) => matrixOf(2 * s, [1, 0]));
  return {
    A,
    B: components.length === symbols ? A : range(symbols).map((s) => matrixOf(2 * s + 1, [0, -1])),
  };
}

/** The entries of a design. Its mapping and the angles of its symbols go into the matrices. */
export function toEntries(shape: CodeShape, design: StbcDesign, constellation: string): Float64Array {
  const matrices = componentMatrices(design, symbolConstellations(design, constellation)).map((matrix) =>
    matrix.flat(2),
  );
  const turned = Float64Array.from(
    shape.components.flatMap((component) => {
      const angle =
        ((design.rotation?.[component >> 1] ?? 0) * Math.PI) / 180 + (component % 2) * (Math.PI / 2);
      const [real, imaginary] = [matrices[component & ~1], matrices[component | 1]];
      return real.map((value, at) => value * Math.cos(angle) + imaginary[at] * Math.sin(angle));
    }),
  );
  const entries = shape.skew ? throughSkew(shape, shape.skew, turned) : turned;
  normalise(shape, entries);
  return entries;
}

/** Entries times this have columns of mean energy 1, as the codes of the catalogue do. */
export function shownScale({ components, antennas, slots }: CodeShape): number {
  return Math.sqrt((components.length * antennas) / slots);
}

/** Writes M·F for each matrix M of a code, or M·Fᴴ. F has a row for each antenna, and lies as a matrix of the code does. */
export function mixAntennas(
  out: Float64Array,
  entries: Float64Array,
  F: Float64Array,
  antennas: number,
  isAdjoint = false,
): Float64Array {
  const line = 2 * antennas;
  const [down, across, sign] = isAdjoint ? [2, line, -1] : [line, 2, 1];
  for (let row = 0; row < entries.length; row += line) {
    for (let j = 0; j < antennas; j++) {
      let re = 0;
      let im = 0;
      for (let at = row, f = j * across; at < row + line; at += 2, f += down) {
        re += entries[at] * F[f] - sign * entries[at + 1] * F[f + 1];
        im += entries[at + 1] * F[f] + sign * entries[at] * F[f + 1];
      }
      out[row + 2 * j] = re;
      out[row + 2 * j + 1] = im;
    }
  }
  return out;
}
