import { range, sum } from "../../math/arrays.js";
import { type Complex, conjugate, times } from "../../math/complex.js";
import { hermitianEigenvalues, lowRankFactor } from "../../math/hermitian.js";
import { adjoint, product } from "../../math/matrix.js";
import { createSignal, drawSignal, gaussianSource, type Signal } from "../kernels/draws.js";
import { type Channel, type ChannelReport, forEachGrid, receive } from "./channel.js";
import { cellOrder, coherenceTiles, type Grid, type Scattering } from "./scattering.js";

/** Power below this is left out of the gains. It is 40 dB under the weakest noise that can be simulated. */
const NEGLIGIBLE_POWER = 1e-10;
/** An eigenvalue counts towards the rank above this fraction of the largest. */
const RANK_THRESHOLD = 1e-6;

function stationaryFactor(size: number, step: number, correlation: (lag: number) => Complex): Complex[][] {
  const lags = range(size).map((lag) => correlation(lag * step));
  return lowRankFactor(
    size,
    (row, column) => (row >= column ? lags[row - column] : conjugate(lags[column - row])),
    NEGLIGIBLE_POWER,
  );
}

function toSignal(values: readonly Complex[]): Signal {
  return { re: Float32Array.from(values, ([re]) => re), im: Float32Array.from(values, ([, im]) => im) };
}

/** out = leftᵀ·right, where both have `inner` rows. */
function multiplyTransposed(out: Signal, left: Signal, right: Signal, inner: number): void {
  const [rows, columns] = [left.re.length / inner, right.re.length / inner];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let re = 0;
      let im = 0;
      for (let k = 0, l = row, r = column; k < inner; k++, l += rows, r += columns) {
        re += left.re[l] * right.re[r] - left.im[l] * right.im[r];
        im += left.re[l] * right.im[r] + left.im[l] * right.re[r];
      }
      out.re[row * columns + column] = re;
      out.im[row * columns + column] = im;
    }
  }
}

function describe(scattering: Scattering, grid: Grid, factors: readonly Complex[][][]): ChannelReport {
  const [inTime, inFrequency] = factors.map((columns) =>
    hermitianEigenvalues(product(columns, adjoint(columns))),
  );
  const values = inTime.flatMap((a) => inFrequency.map((b) => a * b)).sort((a, b) => b - a);
  let rest = 0.99 * sum(values);
  const carrying =
    1 +
    values.findIndex((value) => {
      rest -= value;
      return rest <= 0;
    });
  const spread = 4 * scattering.doppler * scattering.delay;
  const [timeTiles, frequencyTiles] = coherenceTiles(scattering, grid);
  const coarse = 2 * scattering.doppler * grid.period > 1 || 2 * scattering.delay * grid.spacing > 1;
  const warning =
    spread > 1
      ? `the channel is overspread (4·delay·doppler = ${spread.toPrecision(3)} > 1): no grid makes it diagonal, and the canonical model does not describe it`
      : "the grid is too coarse for this channel: the canonical model needs period ≤ 1/(2·doppler) and spacing ≤ 1/(2·delay)";
  return {
    figures: {
      spread,
      availableDiversity: timeTiles * frequencyTiles,
      rank: values.filter((value) => value > RANK_THRESHOLD * values[0]).length,
      rankFor99PercentOfPower: carrying,
    },
    warnings: spread > 1 || coarse ? [warning] : [],
  };
}

/** Rayleigh gains with the correlation (15) on a grid: H = F_t·W·F_fᵀ, for white W and factors of low rank. */
export function correlatedChannel(name: string, scattering: Scattering, grid: Grid): Channel {
  const { slots, tones } = grid;
  const factors = [
    stationaryFactor(slots, grid.period, scattering.inTime),
    stationaryFactor(tones, grid.spacing, scattering.inFrequency),
  ];
  const [time, frequency] = factors.map((columns) => toSignal(columns.flat()));
  const [timeRank, frequencyRank] = factors.map((columns) => columns.length);
  const white = createSignal(frequencyRank * timeRank);
  const halfway = createSignal(timeRank * tones);
  const cells = createSignal(slots * tones);
  const order = cellOrder(scattering, grid);
  return {
    name,
    gridUses: order.length,
    nanosecondsPerUse: 10 + 2 * timeRank * (1 + frequencyRank / slots),
    correlation(first, second) {
      if (Math.max(first, second) >= order.length) return [first === second ? 1 : 0, 0];
      const [a, b] = [order[first], order[second]];
      const slotLag = Math.floor(a / tones) - Math.floor(b / tones);
      return times(
        scattering.inTime(slotLag * grid.period),
        scattering.inFrequency(((a % tones) - (b % tones)) * grid.spacing),
      );
    },
    pass(burst, frameUses, noiseVariance, random) {
      forEachGrid(burst, frameUses, order.length, ({ gains }) => {
        drawSignal(white, gaussianSource(1), random);
        multiplyTransposed(halfway, white, frequency, frequencyRank);
        multiplyTransposed(cells, time, halfway, timeRank);
        for (let i = 0; i < gains.re.length; i++) {
          gains.re[i] = cells.re[order[i]];
          gains.im[i] = cells.im[order[i]];
        }
      });
      receive(burst, noiseVariance, random);
    },
    report: () => describe(scattering, grid, factors),
  };
}
