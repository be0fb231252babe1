import type { Estimate, Measure } from "../statistics/curve.js";
import { FEWEST_ERRORS } from "./crossing.js";
import type { Budget, Entrant, Sample } from "./probe.js";
import { type Guess, Trace } from "./trace.js";

/** The errors of each round. Most candidates leave in the first, and the weaker one is, the sooner it has them. */
const ROUNDS = [12, 50, 200];
/** The race moves to the leader's own crossing where its rate is off by more than e to this power. */
const FARTHEST = 1.2;
const MOST_MOVES = 3;
/** Slopes differ by up to about this share, so a lead at one level may be lost by that much on the way to the crossing. */
const SLOPE_SPREAD = 0.4;

export interface Placing<E extends Entrant> {
  readonly entrant: E;
  /** Where it has `rate`. Without one, where it is expected to have the rate of the main gain. */
  readonly level: number;
  readonly rate: Estimate | null;
  /** Where it has no rate: the dB by which it is expected to follow the design. */
  readonly lag?: number;
  /** Whether it was shown to be weaker than another. */
  readonly beaten: boolean;
}

/** A cheap way to order candidates, on numbers that no reported gain uses. */
export interface Screening {
  /** The strongest first. Those that are not beaten may each be the strongest. */
  race<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<Placing<E>[]>;
  /** The one in the middle. */
  median<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<E | undefined>;
  /** The dB by which a curve is expected to follow the design's, or 0 where that is not known. */
  lagOf(entrant: Entrant, budget: Budget): Promise<number>;
}

interface Standing<E extends Entrant> {
  readonly entrant: E;
  readonly sample: Sample;
  beaten: boolean;
}

/** With few errors the bound stands in, so that a candidate which was hardly simulated does not lead. */
const scoreOf = ({ sample: { reading } }: Standing<Entrant>): number =>
  reading.errors < FEWEST_ERRORS ? reading.interval[1] / 2 : reading.value;

/** Races candidates at one level near the crossing of the best. */
export class Screen implements Screening {
  private readonly traces = new Map<Entrant, Trace>();

  constructor(
    private readonly measure: Measure,
    private readonly rate: number,
    /** Where a race begins, and the slope to expect there. */
    private readonly guess: Guess,
    /** The frames that an entrant takes for one wrong frame, where it has the rate. */
    private readonly framesPerError: (entrant: Entrant) => number,
  ) {}

  async race<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<Placing<E>[]> {
    if (entrants.length === 0) return [];
    let standings = await this.start(entrants, this.guess.level, budget);
    for (let move = 0; move < MOST_MOVES && this.offsetOf(standings[0]) > FARTHEST; move++) {
      const crossing = await this.traceOf(standings[0].entrant).locate(this.rate, budget.share(0.5));
      if (!crossing || budget.left === 0) break;
      standings = await this.start(entrants, crossing.level, budget);
    }
    for (const errors of ROUNDS) {
      const running = standings.filter(({ beaten }) => !beaten);
      if (running.length === 1) break;
      await this.round(running, errors, budget.share(0.7));
      const [leader] = running.sort((a, b) => scoreOf(a) - scoreOf(b));
      const margin = Math.exp(SLOPE_SPREAD * Math.min(2 * FARTHEST, this.offsetOf(leader)));
      for (const standing of running)
        standing.beaten =
          standing.sample.reading.errors >= 2 * FEWEST_ERRORS &&
          standing.sample.reading.interval[0] > margin * leader.sample.reading.interval[1];
    }
    return standings
      .sort((a, b) => Number(a.beaten) - Number(b.beaten) || scoreOf(a) - scoreOf(b))
      .map(({ entrant, sample: { level, reading }, beaten }) => ({
        entrant,
        level,
        rate: { value: reading.value, interval: reading.interval },
        beaten,
      }));
  }

  async median<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<E | undefined> {
    const standings = await this.start(entrants, this.guess.level, budget.share(0.5));
    await this.round(standings, ROUNDS[ROUNDS.length - 1], budget);
    return standings.sort((a, b) => scoreOf(a) - scoreOf(b))[standings.length >> 1]?.entrant;
  }

  async lagOf(): Promise<number> {
    return 0;
  }

  private offsetOf(standing: Standing<Entrant>): number {
    return Math.abs(Math.log(standing.sample.reading.value / this.rate));
  }

  private traceOf(entrant: Entrant): Trace {
    const trace = this.traces.get(entrant) ?? new Trace(entrant, this.measure, "screen", this.guess);
    this.traces.set(entrant, trace);
    return trace;
  }

  private async start<E extends Entrant>(
    entrants: readonly E[],
    level: number,
    budget: Budget,
  ): Promise<Standing<E>[]> {
    const standings: Standing<E>[] = [];
    for (const entrant of entrants) {
      const sample = await this.traceOf(entrant).sampleAt(level, ROUNDS[1] * this.framesPerError(entrant));
      standings.push({ entrant, sample, beaten: false });
    }
    await this.round(standings, ROUNDS[0], budget.share(0.5));
    return standings.sort((a, b) => scoreOf(a) - scoreOf(b));
  }

  /** The quick ones go first, and leave the slow ones what they do not need. */
  private async round(
    standings: readonly Standing<Entrant>[],
    errors: number,
    budget: Budget,
  ): Promise<void> {
    const queue = standings.toSorted(
      (a, b) => a.entrant.link.nanosecondsPerFrame - b.entrant.link.nanosecondsPerFrame,
    );
    for (const [i, { entrant, sample }] of queue.entries()) {
      const goal = { errors, maxFrames: 1.5 * errors * this.framesPerError(entrant) };
      await sample.grow(goal, budget.share(1 / (queue.length - i)));
    }
  }
}
