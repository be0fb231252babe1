import { range } from "../../math/arrays.js";
import type { Complex } from "../../math/complex.js";
import type { Random } from "../../math/random.js";

/** A scattering function of product form (Mallik and Koetter 2006, 2.1), in seconds and hertz. */
export interface Scattering {
  readonly doppler: number;
  readonly delay: number;
  /** Whether its delays lie on both sides of zero. */
  readonly centred: boolean;
  /** The two factors of the correlation function (8). */
  inTime(seconds: number): Complex;
  inFrequency(hertz: number): Complex;
  /** One path's [delay, Doppler shift], with the scattering function as its density. */
  drawPath(random: Random): readonly [number, number];
}

/** J₀(x) is the mean of cos(x sin θ), and the midpoint rule is exact to rounding once it has |x| + 32 nodes. */
function besselJ0(x: number): number {
  const nodes = Math.ceil(Math.abs(x)) + 32;
  let total = 0;
  for (let i = 0; i < nodes; i++) total += Math.cos(x * Math.sin((Math.PI * (i + 0.5)) / nodes));
  return total / nodes;
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

export const scatterings = {
  /** (9): Jakes's spectrum up to `doppler`, and an exponential profile of mean `delay`. */
  jakes: (doppler, delay) => ({
    doppler,
    delay,
    centred: false,
    inTime: (seconds) => [besselJ0(2 * Math.PI * doppler * seconds), 0],
    inFrequency(hertz) {
      const x = 2 * Math.PI * delay * hertz;
      return [1 / (1 + x * x), -x / (1 + x * x)];
    },
    drawPath: (random) => [
      -delay * Math.log(1 - random.uniform()),
      doppler * Math.cos(Math.PI * random.uniform()),
    ],
  }),
  /** Uniform on the rectangle (10): ±`delay` by ±`doppler`. */
  flat: (doppler, delay) => ({
    doppler,
    delay,
    centred: true,
    inTime: (seconds) => [sinc(2 * doppler * seconds), 0],
    inFrequency: (hertz) => [sinc(2 * delay * hertz), 0],
    drawPath: (random) => [delay * (2 * random.uniform() - 1), doppler * (2 * random.uniform() - 1)],
  }),
} satisfies Record<string, (doppler: number, delay: number) => Scattering>;

/** `slots` times, `period` seconds apart, by `tones` frequencies, `spacing` hertz apart. */
export interface Grid {
  readonly slots: number;
  readonly tones: number;
  readonly period: number;
  readonly spacing: number;
  readonly interleaved: boolean;
}

/** The coherence subspaces along time and along frequency (3.5): ⌈B_d·T_s⌉ and ⌈T_m·W⌉. */
export function coherenceTiles({ doppler, delay }: Scattering, grid: Grid): [number, number] {
  const count = (product: number, cells: number): number =>
    Math.min(cells, Math.max(1, Math.ceil(product - 1e-9)));
  return [
    count(2 * doppler * grid.slots * grid.period, grid.slots),
    count(2 * delay * grid.tones * grid.spacing, grid.tones),
  ];
}

/**
 * The cell (slot · tones + tone) of each channel use. The interleaver of 4.5 visits the coherence
 * subspaces in turn. Without it, the uses fill one slot's tones after another.
 */
export function cellOrder(scattering: Scattering, grid: Grid): Int32Array {
  const cells = range(grid.slots * grid.tones);
  if (!grid.interleaved) return Int32Array.from(cells);
  const [inTime, inFrequency] = coherenceTiles(scattering, grid);
  const filled = new Int32Array(inTime * inFrequency);
  const turns = cells.map((cell) => {
    const row = Math.floor((Math.floor(cell / grid.tones) * inTime) / grid.slots);
    const tile = row * inFrequency + Math.floor(((cell % grid.tones) * inFrequency) / grid.tones);
    return filled[tile]++ * filled.length + tile;
  });
  return Int32Array.from(cells.sort((a, b) => turns[a] - turns[b]));
}
