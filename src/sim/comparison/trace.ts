import { sum } from "../../math/arrays.js";
import { decibels } from "../../math/statistics.js";
import type { Measure } from "../statistics/curve.js";
import { type Crossing, FEWEST_ERRORS, fitCrossing, REACH } from "./crossing.js";
import { type Budget, type Entrant, Sample } from "./probe.js";

/** Why a curve has no crossing: it levels off, it passes the rate outside the levels that can be simulated, or the work ran out. */
export type Miss = "floor" | "range" | "work";

/** A level in dB, and by how much the logarithm of the rate falls in one dB there. */
export interface Guess {
  readonly level: number;
  readonly slope: number;
}

/** The kernels' single precision holds for an SNR within this many dB of 0. */
const MOST_SNR = 60;
const LONGEST_STEP = 6;
const MOST_STEPS = 40;
/** The errors of a point that only finds the way. */
const SCOUT_ERRORS = 30;
/** Where two points with this many fix no crossing, the curve bends between them. */
const MOST_SCOUT_ERRORS = 400;
/** A crossing is sought until the points on both sides have its rate within e to this power, and one within a third of it. */
const NEAR = 1.6;
/** A new point is first given the frames of this many errors at the rate sought, since it may lie far below. */
const GLANCE_ERRORS = 3;
/** The rate's logarithm at the two points that give a crossing its slope, from that of the crossing. */
const FLANKS = [0.7, -0.7];
/** A point stands for a crossing while its rate is within e to this power, or within its own noise. */
const OFF_CENTRE = 0.15;
/** A curve that falls by less than this factor in its last 10 dB has a floor. Diversity 1 falls by 10. */
const FLOOR_FALL = 2;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
const heightOf = ({ reading }: Sample, rate: number): number => Math.log(reading.value / rate);

/** The curve of one entrant, which is simulated where a crossing needs it. */
export class Trace {
  /** By rising level. */
  readonly samples: Sample[] = [];
  readonly misses = new Map<number, Miss>();
  /** The rate at which the curve levels off, once that has been seen. */
  floor: number | undefined;
  /** By rate, with the frames that they rest on. */
  private readonly fits = new Map<number, { frames: number; crossing: Crossing<Sample> | undefined }>();
  private readonly limits: readonly [number, number];

  constructor(
    readonly entrant: Entrant,
    readonly measure: Measure,
    private readonly stream: string,
    /** The level to try first, and the slope to expect until two points have shown it. */
    private readonly guess: Guess,
  ) {
    const offset = decibels(entrant.link.bitsPerChannelUse);
    this.limits = [Math.ceil(-MOST_SNR - offset), Math.floor(MOST_SNR - offset)];
  }

  crossing(rate: number): Crossing<Sample> | undefined {
    if (this.misses.has(rate)) return undefined;
    const frames = sum(this.samples.map(({ probe }) => probe.frames));
    if (this.fits.get(rate)?.frames !== frames)
      this.fits.set(rate, { frames, crossing: fitCrossing(this.samples, rate) });
    return this.fits.get(rate)?.crossing;
  }

  /** Of the samples with some errors, the one whose rate is nearest. */
  nearest(rate: number): Sample | undefined {
    return this.samples
      .filter(({ reading }) => reading.errors >= FEWEST_ERRORS)
      .sort((a, b) => Math.abs(heightOf(a, rate)) - Math.abs(heightOf(b, rate)))[0];
  }

  /** The frames that counting takes for one wrong frame, where the curve has this rate. */
  framesPerError(rate: number): number {
    const point = this.nearest(rate)?.probe.point();
    const usual = this.measure === "fer" ? 1 : 1 / Math.min(3, this.entrant.link.bitsPerFrame);
    return (point ? point[this.measure] / point.fer : usual) / rate;
  }

  /** The work of one error near this rate, once some have been seen. */
  secondsPerError(rate: number): number | undefined {
    const sample = this.nearest(rate);
    return sample && sample.probe.workSeconds / sample.reading.errors;
  }

  /** The sample at a level, which is opened if need be. Paired ones have a stream in common. */
  async sampleAt(level: number, expectedFrames: number, pairedFrames?: number): Promise<Sample> {
    const ebn0Db = Number(clamp(level, ...this.limits).toFixed(3));
    const known = this.samples.find(
      ({ request }) => request.ebn0Db === ebn0Db && request.pairedFrames === pairedFrames,
    );
    if (known) return known;
    const stream = pairedFrames ? `${this.stream} in pairs` : `${this.stream} ${this.entrant.id}`;
    const sample = await Sample.open(
      this.entrant,
      { ebn0Db, stream, expectedFrames, pairedFrames },
      this.measure,
    );
    this.samples.push(sample);
    this.samples.sort((a, b) => a.level - b.level);
    return sample;
  }

  /** A rough point, with at most the frames of `patience` errors at `rate`. */
  async scout(level: number, rate: number, patience: number, budget: Budget): Promise<Sample> {
    const frames = this.framesPerError(rate);
    const sample = await this.sampleAt(level, SCOUT_ERRORS * frames);
    await sample.grow({ errors: SCOUT_ERRORS / 3, maxFrames: patience * frames }, budget);
    // A point far above the rate has already said all that is needed of it.
    if (sample.reading.errors > 0 && heightOf(sample, rate) < REACH)
      await sample.grow({ errors: SCOUT_ERRORS, maxFrames: 2 * SCOUT_ERRORS * frames }, budget);
    return sample;
  }

  /** Finds where the curve has this rate, to a few tenths of that rate. It goes on where the work ran out before. */
  async locate(rate: number, budget: Budget): Promise<Crossing<Sample> | undefined> {
    if (this.misses.get(rate) === "work") this.misses.delete(rate);
    for (let step = 0; step < MOST_STEPS && budget.left > 0; step++) {
      const above = this.samples.findLast((sample) => heightOf(sample, rate) > 0);
      const below = this.samples.find(
        ({ level, probe }) => level > (above?.level ?? -Infinity) && probe.frames > 0,
      );
      const found = above && below?.reading.errors && fitCrossing(this.samples, rate);
      if (found && found.variance * found.slope ** 2 < 0.1) return found;
      if (above?.level === this.limits[1] || (!above && below?.level === this.limits[0])) {
        if (above) await this.seekFloor(budget);
        this.misses.set(rate, above && this.floor !== undefined ? "floor" : "range");
        return undefined;
      }
      await this.approach(rate, above, below, budget);
    }
    const found = fitCrossing(this.samples, rate);
    if (!found) this.misses.set(rate, "work");
    return found;
  }

  /** One step towards the crossing, from the last sample above the rate and the first below it. */
  private async approach(
    rate: number,
    above: Sample | undefined,
    below: Sample | undefined,
    budget: Budget,
  ): Promise<void> {
    const glance = (level: number): Promise<Sample> => this.scout(level, rate, GLANCE_ERRORS, budget);
    if (!above || !below) {
      await glance(above ? this.stepUp(above, rate) : below ? this.stepDown(below, rate) : this.guess.level);
      return;
    }
    const [high, low] = [heightOf(above, rate), heightOf(below, rate)];
    const gap = below.level - above.level;
    const frames = below.probe.frames;
    // A glance that saw no error may have been unlucky, unless it is expected to lie far below the rate.
    const isClose = high < 1 && gap * this.guess.slope < high + 1;
    if (below.reading.errors < FEWEST_ERRORS && (isClose || gap < 0.02))
      await this.scout(below.level, rate, SCOUT_ERRORS, budget);
    if (below.probe.frames > frames) return;
    const isPrecise = Math.min(above.reading.errors, below.reading.errors) > MOST_SCOUT_ERRORS;
    const isWide = high > NEAR || low < -NEAR || Math.min(high, -low) > NEAR / 3;
    if (below.reading.errors < FEWEST_ERRORS || isWide || isPrecise) {
      const aim = high < NEAR / 3 ? -0.7 : low > -NEAR / 3 ? 0.7 : 0;
      const part = low === -Infinity ? 0.5 : (high - aim) / (high - low);
      await glance(above.level + gap * clamp(part, 0.1, 0.9));
    } else {
      await this.sharpen(rate, above, below, budget);
    }
  }

  /** The rate lies between two near samples, but they fix no crossing: they need wider company, or more errors. */
  private async sharpen(rate: number, above: Sample, below: Sample, budget: Budget): Promise<void> {
    const near = this.samples.filter((sample) => Math.abs(heightOf(sample, rate)) <= REACH);
    const [first, last] = [near[0], near[near.length - 1]];
    const [high, low] = [heightOf(first, rate), heightOf(last, rate)];
    const count = this.samples.length;
    if (high - low < 1.2) {
      const [edge, side] = high < -low ? [first, -1] : [last, 1];
      const next = this.samples[this.samples.indexOf(edge) + side];
      const stride = Math.max(1 / this.guess.slope, last.level - first.level);
      const level = next ? (edge.level + next.level) / 2 : edge.level + side * stride;
      await this.scout(level, rate, GLANCE_ERRORS, budget);
    }
    if (this.samples.length > count) return;
    for (const sample of [above, below]) await sample.grow({ errors: 2 * sample.reading.errors }, budget);
  }

  private stepUp(from: Sample, rate: number): number {
    const height = heightOf(from, rate);
    const earlier = this.samples.filter(({ level }) => level < from.level);
    const base = earlier.findLast((sample) => heightOf(sample, rate) > height + 0.7) ?? earlier[0];
    const slope = base ? (heightOf(base, rate) - height) / (from.level - base.level) : this.guess.slope;
    // On a flat stretch the steps triple, since a waterfall may begin at any point.
    const longest = Math.max(
      (height + 0.4) / this.guess.slope,
      2 * (from.level - (earlier[0] ?? from).level),
    );
    return from.level + Math.min(LONGEST_STEP, longest, slope > 0 ? (height + 0.4) / slope : Infinity);
  }

  private stepDown(from: Sample, rate: number): number {
    const stride = (0.4 + Math.min(REACH, -heightOf(from, rate))) / this.guess.slope;
    // Steps lengthen while they do not get there.
    return from.level - Math.min(LONGEST_STEP, Math.min(3, stride) * 2 ** (this.samples.length - 1));
  }

  /** Looks whether the curve has stopped falling at the highest level. A floor that is too low for the budget goes unseen. */
  async seekFloor(budget: Budget): Promise<void> {
    if (this.floor !== undefined) return;
    const read = async (level: number): Promise<Sample["reading"]> => {
      const sample = await Sample.open(
        this.entrant,
        { ebn0Db: level, stream: `${this.stream} floor`, expectedFrames: 0 },
        this.measure,
      );
      await sample.grow({ errors: 4 * SCOUT_ERRORS }, budget.share(0.5));
      return sample.reading;
    };
    const last = await read(this.limits[1]);
    if (last.errors < SCOUT_ERRORS / 2) return;
    const before = await read(this.limits[1] - 10);
    if (before.errors > 0 && before.value < FLOOR_FALL * last.value) this.floor = last.value;
  }

  /** Finds a crossing again where new points have put it in doubt, and gives it a point where it has moved away from the best. */
  async recentre(rate: number, budget: Budget): Promise<void> {
    const crossing =
      this.crossing(rate) ?? (this.misses.has(rate) ? undefined : await this.locate(rate, budget));
    if (!crossing) return;
    const points = crossing.sources.map(({ point }) => point);
    const [best] = points.toSorted((a, b) => b.reading.errors - a.reading.errors);
    const tolerance = Math.max(OFF_CENTRE, (3 * Math.sqrt(best.reading.variance)) / best.reading.value);
    const isCentral = ({ level }: Sample): boolean =>
      Math.abs(level - crossing.level) * crossing.slope < tolerance;
    const isHeavy = ({ reading, probe }: Sample): boolean =>
      3 * reading.errors > best.reading.errors || probe.frames >= best.probe.frames;
    if (points.some((point) => isCentral(point) && isHeavy(point))) return;
    const sample = await this.sampleAt(crossing.level, 4 * best.reading.errors * this.framesPerError(rate));
    await sample.grow({ errors: best.reading.errors / 2 }, budget);
  }

  /** Measures on both sides of a crossing, for its slope and for the place of its main point. */
  async flank(rate: number, errors: number, plannedErrors: number, budget: Budget): Promise<void> {
    for (const [i, height] of FLANKS.entries()) {
      const crossing = this.crossing(rate) ?? (await this.locate(rate, budget));
      if (!crossing) return;
      const frames = this.framesPerError(rate);
      const sample = await this.sampleAt(crossing.level - height / crossing.slope, plannedErrors * frames);
      await sample.grow({ errors, maxFrames: 4 * errors * frames }, budget.share(1 / (FLANKS.length - i)));
    }
  }
}
