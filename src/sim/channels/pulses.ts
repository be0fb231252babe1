import { InputError } from "../../common/errors.js";
import { dot, range } from "../../math/arrays.js";
import { linearAlgebra } from "../../math/hermitian.js";
import { tabulate } from "../../math/matrix.js";

/** A real pulse. Its first tap falls `start` samples from the time of its slot. */
export interface Pulse {
  readonly start: number;
  readonly taps: Float64Array;
}

/** A prototype g of unit energy, and a dual γ that meets the biorthogonality (13) of Mallik and Koetter 2006. */
export interface PulsePair {
  readonly transmit: Pulse;
  readonly receive: Pulse;
}

/** `period` samples a slot, and `cycle` samples in one period of the first tone. */
type PulseDesign = (period: number, cycle: number, centred: boolean) => PulsePair;

/** The Gaussian is cut off this many slots from its centre, where it is below 1e-12. */
const GAUSSIAN_REACH = 3;
/** The dual cancels exactly the pulses of this many slots on each side. The rest is measured as interference. */
const DUAL_REACH = 14;
const LEAST_GAUSSIAN_DENSITY = 1.1;

/**
 * The dual of least energy. The conditions for all tones part into one small system for each sample
 * position r within a cycle: Σⱼ γ[r + j·cycle]·g[r + j·cycle − k·period] = δₖ / cycle.
 */
function leastDual(transmit: Pulse, period: number, cycle: number): Pulse {
  const { solve } = linearAlgebra();
  const taps = new Float64Array(transmit.taps.length + 2 * DUAL_REACH * period);
  const shifts = 2 * DUAL_REACH + 1;
  for (let residue = 0; residue < cycle; residue++) {
    const places = range(Math.ceil((taps.length - residue) / cycle)).map((j) => residue + j * cycle);
    const rows = range(shifts).map((k) => places.map((place) => transmit.taps[place - k * period] ?? 0));
    const gram = tabulate(shifts, shifts, (a, b) => dot(rows[a], rows[b]));
    const weights = solve(
      gram,
      range(shifts).map((k) => [k === DUAL_REACH ? 1 / cycle : 0]),
    ).getColumn(0);
    for (const [j, place] of places.entries())
      taps[place] = dot(
        weights,
        rows.map((row) => row[j]),
      );
  }
  return { start: transmit.start - DUAL_REACH * period, taps };
}

export const pulseDesigns = {
  /** A Gaussian that is as wide in time, for its period, as in frequency, for its spacing. */
  gaussian(period, cycle) {
    if (period < LEAST_GAUSSIAN_DENSITY * cycle) {
      throw new InputError(
        `a Gaussian pulse needs period × spacing of at least ${LEAST_GAUSSIAN_DENSITY}, or its dual grows without bound`,
      );
    }
    const reach = GAUSSIAN_REACH * period;
    const shape = Float64Array.from(range(2 * reach + 1), (i) =>
      Math.exp((-Math.PI * (i - reach) ** 2) / (period * cycle)),
    );
    const norm = Math.sqrt(dot(shape, shape));
    const transmit = { start: -reach, taps: shape.map((tap) => tap / norm) };
    return { transmit, receive: leastDual(transmit, period, cycle) };
  },
  /** OFDM: a rectangle, of which the receiver drops the cyclic prefix. For delays of both signs it drops both ends. */
  rectangular(period, cycle, centred) {
    const start = -Math.floor(cycle / 2);
    const prefix = centred ? Math.floor((period - cycle) / 2) : period - cycle;
    return {
      transmit: { start: start - prefix, taps: new Float64Array(period).fill(1 / Math.sqrt(period)) },
      receive: { start, taps: new Float64Array(cycle).fill(Math.sqrt(period) / cycle) },
    };
  },
} satisfies Record<string, PulseDesign>;
