import type { z } from "zod";
import { InputError } from "../common/errors.js";
import { expected, readBy } from "../common/schema.js";
import { fold, unknownName } from "../common/spelling.js";
import { range, sum } from "../math/arrays.js";
import { grayPosition } from "../math/bits.js";
import { type Complex, energy, minus, phasor, scaled, times } from "../math/complex.js";

export interface Constellation {
  readonly name: string;
  readonly bits: number;
  /** In label order, with a mean energy of 1. */
  readonly points: readonly Complex[];
  /**
   * Where the two components are free of each other: the amplitudes of the real axis and of the imaginary
   * one, in label order. A real constellation has the one imaginary amplitude 0.
   */
  readonly axes?: readonly [readonly number[], readonly number[]];
}

const CONSTELLATION_NAMES: readonly string[] = [
  "bpsk",
  "qpsk",
  ...[8, 16, 32, 64, 128, 256].map((size) => `psk${size}`),
  ...[16, 64, 256, 1024, 4096].map((size) => `qam${size}`),
  ...[2, 4, 8, 16, 32, 64, 128, 256].map((size) => `pam${size}`),
];

const ALIASES: Record<string, string> = { psk2: "bpsk", psk4: "qpsk", qam4: "qpsk" };

/** The name as the project writes it, from spellings such as `QAM16` and `16-QAM`. */
export function constellationName(word: unknown): string {
  if (typeof word !== "string")
    throw new InputError(expected("a constellation, such as qpsk or qam16").error({ input: word }));
  const written = fold(word).replace(/^(\d+)([a-z]+)$/, "$2$1");
  const name = Object.hasOwn(ALIASES, written) ? ALIASES[written] : written;
  if (CONSTELLATION_NAMES.includes(name)) return name;
  const hint = /^qam\d+$/.test(name) ? "QAM must be square: " : "";
  throw new InputError(`${hint}${unknownName("constellation", written, CONSTELLATION_NAMES)}`);
}

export const constellationSchema: z.ZodType<string> = readBy(constellationName).meta({
  type: "string",
  examples: [...CONSTELLATION_NAMES],
});

function grayAmplitudes(size: number, meanEnergy: number): number[] {
  const step = size === 1 ? 0 : Math.sqrt((3 * meanEnergy) / (size * size - 1));
  return range(size).map((label) => (2 * grayPosition(label) - size + 1) * step);
}

function fromAxes(name: string, real: number[], imaginary: number[]): Constellation {
  const points = real.flatMap((re) => imaginary.map((im): Complex => [re, im]));
  return { name, bits: Math.log2(points.length), points, axes: [real, imaginary] };
}

export function namedConstellation(word: string): Constellation {
  const name = constellationName(word);
  const size = name === "bpsk" ? 2 : name === "qpsk" ? 4 : Number(name.slice(3));
  if (name === "bpsk" || name.startsWith("pam")) return fromAxes(name, grayAmplitudes(size, 1), [0]);
  if (name.startsWith("psk")) {
    return {
      name,
      bits: Math.log2(size),
      points: range(size).map((label) => phasor((2 * Math.PI * grayPosition(label)) / size)),
    };
  }
  const amplitudes = grayAmplitudes(Math.sqrt(size), 0.5);
  return fromAxes(name, amplitudes, amplitudes);
}

/** The user's own points, in label order, scaled to a mean energy of 1. */
export function customConstellation(points: readonly Complex[]): Constellation {
  const scale = Math.sqrt(points.length / sum(points.map(energy)));
  return {
    name: `${points.length} points`,
    bits: Math.log2(points.length),
    points: points.map((point) => scaled(point, scale)),
  };
}

/** Turned anticlockwise. */
export function rotated(constellation: Constellation, degrees: number): Constellation {
  if (degrees === 0) return constellation;
  const turn = phasor((degrees * Math.PI) / 180);
  return {
    name: constellation.name,
    bits: constellation.bits,
    points: constellation.points.map((point) => times(point, turn)),
  };
}

export function leastDistance(points: readonly Complex[]): number {
  let least = Infinity;
  for (let i = 0; i < points.length; i++) {
    for (let j = 0; j < i; j++) least = Math.min(least, energy(minus(points[i], points[j])));
  }
  return Math.sqrt(least);
}

/** A real component or a complex symbol: the least part of a codeword that has labels of its own. */
export interface Unit {
  /** The one or two real components that it drives. */
  readonly components: readonly number[];
  /** For each label, a value for each of the components. */
  readonly points: readonly (readonly number[])[];
}

/** The units of a list of symbols, in bit order. Symbol s has the components 2s and 2s + 1. */
export function unitsOf(symbols: readonly Constellation[]): Unit[] {
  return symbols.flatMap(({ axes, points }, symbol): Unit[] =>
    axes
      ? axes.flatMap((amplitudes, axis) =>
          amplitudes.length > 1
            ? [{ components: [2 * symbol + axis], points: amplitudes.map((amplitude) => [amplitude]) }]
            : [],
        )
      : [{ components: [2 * symbol, 2 * symbol + 1], points }],
  );
}

export interface Difference {
  readonly values: readonly number[];
  /** The chance that a point has a partner at this difference. */
  readonly share: number;
}

/** The non-zero differences between a unit's points, nearest first. Of each pair ±δ, one is given. */
export function differencesOf({ points }: Pick<Unit, "points">): Difference[] {
  const found = new Map<string, { values: number[]; share: number }>();
  for (const from of points) {
    for (const to of points) {
      const values = to.map((value, i) => value - from[i]);
      const rounded = values.map((value) => Math.round(value * 1e9));
      if ((rounded.find((value) => value !== 0) ?? 0) <= 0) continue;
      const key = rounded.join();
      const entry = found.get(key) ?? { values, share: 0 };
      entry.share += 1 / points.length;
      found.set(key, entry);
    }
  }
  return [...found.values()].sort((a, b) => Math.hypot(...a.values) - Math.hypot(...b.values));
}
