import { range } from "../../../../math/arrays.js";
import { combinations } from "../../../../math/combinations.js";
import type { Random } from "../../../../math/random.js";
import type { CodeShape } from "./shape.js";

// Mixing the slots of a code by a unitary matrix changes no error rate, since noise is white. Nor does mixing the
// antennas, where the channel favours no direction. Every such matrix is a product of plane rotations, each of which
// turns some pairs of the code's real numbers by one angle.

/** Pairs of places in the entries, end to end. */
type Turn = Int32Array;

/** The turns that mix `count` lines, where `placesOf` gives the real parts in one line of every matrix. */
function turnsOf(count: number, placesOf: (line: number) => number[]): Turn[] {
  const lines = range(count).map(placesOf);
  return lines.flatMap((own, line) => [
    Int32Array.from(own.flatMap((at) => [at, at + 1])),
    ...lines
      .slice(0, line)
      .flatMap((other) => [
        Int32Array.from(own.flatMap((at, i) => [at, other[i], at + 1, other[i] + 1])),
        Int32Array.from(own.flatMap((at, i) => [at, other[i] + 1, other[i], at + 1])),
      ]),
  ]);
}

function apply(entries: Float64Array, turn: Turn, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let i = 0; i < turn.length; i += 2) {
    const x = entries[turn[i]];
    const y = entries[turn[i + 1]];
    entries[turn[i]] = cos * x - sin * y;
    entries[turn[i + 1]] = sin * x + cos * y;
  }
}

/** The angle that lowers Σ ln(x² + `floor`) most, by reweighted least squares. */
function bestAngle(entries: Float64Array, turn: Turn, floor: number): number {
  let [even, odd] = [0, 0];
  for (let i = 0; i < turn.length; i += 2) {
    const x = entries[turn[i]];
    const y = entries[turn[i + 1]];
    const weight = 1 / (x * x + floor) - 1 / (y * y + floor);
    even += weight * (y * y - x * x);
    odd += weight * 2 * x * y;
  }
  return Math.atan2(odd, even) / 2;
}

/** The floor falls by steps, from the entries' mean square. */
const FLOORS = [1, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-6];
const MOST_SWEEPS = 25;
const MOST_STARTS = 8;
/** Pairs turned, in all: about a fifth of a second. */
const WORK = 4e7;

/** What may be mixed beside the slots. To mix components changes most codes, but not an orthogonal one. */
export interface Freedom {
  readonly antennas: boolean;
  readonly components: boolean;
}

/** The code with as many entries zero as a few starts find. */
export function sparsest(shape: CodeShape, code: Float64Array, mixes: Freedom, random: Random): Float64Array {
  const { components, matrixLength, slots, antennas } = shape;
  const places = (count: number, first: number, step: number): number[] =>
    components.flatMap((_, k) => range(count).map((i) => k * matrixLength + first + i * step));
  const turns = [
    ...turnsOf(slots, (slot) => places(antennas, 2 * slot * antennas, 2)),
    ...(mixes.antennas ? turnsOf(antennas, (antenna) => places(slots, 2 * antenna, 2 * antennas)) : []),
    ...combinations(mixes.components ? components.length : 0, 2).map(([k, l]) =>
      Int32Array.from(range(matrixLength).flatMap((at) => [k * matrixLength + at, l * matrixLength + at])),
    ),
  ];
  const meanSquare = slots / code.length;
  const affordable = WORK / (FLOORS.length * turns.reduce((total, turn) => total + turn.length / 2, 0));
  const sweeps = Math.min(MOST_SWEEPS, Math.ceil(affordable));
  const density = (entries: Float64Array): number =>
    entries.reduce((total, x) => total + Math.log(x * x + 1e-4 * meanSquare), 0);
  let best = code;
  for (let start = 0; start < Math.min(MOST_STARTS, affordable / sweeps); start++) {
    const entries = code.slice();
    if (start > 0) for (const turn of turns) apply(entries, turn, Math.PI * random.uniform());
    for (const floor of FLOORS) {
      for (let sweep = 0; sweep < sweeps; sweep++)
        for (const turn of turns) apply(entries, turn, bestAngle(entries, turn, floor * meanSquare));
    }
    if (density(entries) < density(best)) best = entries;
  }
  return best;
}
