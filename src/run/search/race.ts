import type { Estimate, Measure } from "../../sim/statistics/curve.js";
import type { Context } from "../context.js";
import { type MeasuredLink, type Measurement, startMeasurement } from "../simulation/measurement.js";

/** One design's result, by simulation at the level that it was made for. */
export interface RaceEntry extends Estimate {
  /** Such as `number 2 by prediction`. */
  readonly about: string;
  /** Its place among the designs that ran, from 0, where the predictor's favourite is. */
  readonly start: number;
}

export interface Race {
  readonly measure: Measure;
  readonly ebn0Db: number;
  /** The winner first. */
  readonly entries: readonly RaceEntry[];
}

/** Each design gets this much, and those that are clearly behind drop out after each round. */
const ROUNDS = [
  { precision: 0.06, workSeconds: 0.2 },
  { precision: 0.025, workSeconds: 0.5 },
  { precision: 0.012, workSeconds: 1 },
];
/** One more for costly links, unless the favourite leads. */
const DECIDER = { precision: 0.012, workSeconds: 3 };
/** Standard errors. With five equal rivals, chance unseats the favourite in about one race of twenty. */
const CLEAR_LEAD = 2.2;

interface Measured {
  readonly value: number;
  readonly variance: number;
  readonly interval: Estimate["interval"];
}

function isClearlyBelow(first: Measured, second: Measured): boolean {
  if (first.variance === 0 || second.variance === 0) return first.interval[1] < second.interval[0];
  return second.value - first.value > CLEAR_LEAD * Math.sqrt(first.variance + second.variance);
}

/** The place of the winner. The predictor's favourite is the first, and stays the winner unless it is clearly beaten. */
export function winnerAmong(rates: readonly Measured[]): number {
  const challengers = rates.filter((rate) => isClearlyBelow(rate, rates[0]));
  // A costly code's rate is rough, and the lowest of several rough rates is mostly luck.
  const cautious = ({ value, variance }: Measured): number => value + Math.sqrt(variance);
  return Math.max(0, rates.indexOf(challengers.sort((a, b) => cautious(a) - cautious(b))[0]));
}

/** Simulates designs, best predicted first, on numbers of their own: a validation never sees the luck that chose one. */
export async function race(
  context: Context,
  links: readonly MeasuredLink[],
  level: { readonly ebn0Db: number } | { readonly snrDb: number },
  measure: Measure,
  seed: number,
): Promise<Race> {
  const { workSeconds } = DECIDER;
  const all = await Promise.all(
    links.map((link, i) =>
      startMeasurement(context, link, { ...level, seed, stream: `race ${i}`, sampling: "auto", workSeconds }),
    ),
  );
  let running: readonly Measurement[] = all;
  const isUndecided = (): boolean => {
    const [favourite, ...others] = running.map((measurement) => measurement.estimate(measure).value);
    return running[0] !== all[0] || others.some((value) => value < favourite);
  };
  for (const round of [...ROUNDS, DECIDER]) {
    if (running.length === 1 || (round === DECIDER && !isUndecided())) break;
    await Promise.all(running.map((measurement) => measurement.extend({ ...round, measure })));
    const rates = running.map((measurement) => measurement.estimate(measure));
    running = running.filter((_, i) => !rates.some((other) => isClearlyBelow(other, rates[i])));
  }
  const rates = all.map((measurement) => measurement.estimate(measure));
  const entries = rates.map(({ value, interval }, i) => ({
    about: links[i].label,
    start: i,
    value,
    interval,
  }));
  const winner = winnerAmong(rates);
  return {
    measure,
    ebn0Db: all[0].point().ebn0Db,
    entries: [entries[winner], ...entries.toSpliced(winner, 1)],
  };
}
