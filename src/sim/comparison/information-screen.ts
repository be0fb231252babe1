import { Z } from "./crossing.js";
import type { Budget, Entrant, InnerLink } from "./probe.js";
import type { Placing, Screening } from "./screen.js";
import type { Guess } from "./trace.js";

/** The bits of a rough and of a fine measurement, which place a link to about ±0.3 and ±0.06 dB. */
const BITS = { rough: 16_000, fine: 400_000 };
/** Links of one information differ by up to about this many dB behind a decoder, as their LLRs differ in shape. */
const DECODER_SPREAD = 0.1;
/** The information that a dB adds near a turbo code's waterfall, until two levels have shown it, and the least that is believed. */
const RISE = { usual: 0.055, least: 0.005 };
const LONGEST_STEP = 8;
const MOST_STEPS = 8;
/** A step of fewer dB ends the search, and is too short to show the rise. */
const SETTLED = 0.4;

/** Where an inner link gives some information. */
interface Threshold {
  readonly level: number;
  /** Of the level. It is infinite where the link was not seen to get there. */
  readonly deviation: number;
  /** Information a dB. */
  readonly rise: number;
}

/** The secant method. Every level draws the same random numbers, so the curve is smooth. */
async function findThreshold(
  inner: InnerLink,
  target: number,
  from: Omit<Threshold, "deviation">,
  bits: number,
  budget: Budget,
): Promise<Threshold> {
  const affordable = Math.min(bits, (1e9 * budget.left) / inner.nanosecondsPerBit / 2);
  let { level, rise } = from;
  let last: { level: number; value: number } | undefined;
  for (let i = 0; i < MOST_STEPS; i++) {
    const { value, variance, workSeconds } = await inner.information(level, affordable);
    budget.charge(workSeconds);
    if (last) rise = Math.max(RISE.least, (value - last.value) / (level - last.level));
    const step = (target - value) / rise;
    if (Math.abs(step) < SETTLED) return { level: level + step, deviation: Math.sqrt(variance) / rise, rise };
    last = { level, value };
    level += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
  }
  return { level: last?.level ?? level, deviation: Infinity, rise };
}

/**
 * Where the waterfall of a turbo code is to be expected, without decoding. It begins a little above the information
 * that equals the code's rate, and is the steeper the longer the frame. These rules of thumb only choose the first level,
 * which errs on the low side, where errors come cheaply.
 */
export async function guessWaterfall(entrant: Entrant, budget: Budget): Promise<Guess | undefined> {
  const { inner, link } = entrant;
  if (!inner) return undefined;
  const root = Math.sqrt(link.bitsPerFrame);
  const target = inner.codeRate + 0.02 + 1 / root;
  const start = { level: 2, rise: RISE.usual };
  const rough = await findThreshold(inner, target, start, BITS.rough, budget.share(0.5));
  if (rough.deviation === Infinity) return undefined;
  const { level, rise } = await findThreshold(inner, target, rough, BITS.fine / 4, budget);
  return { level, slope: 3 * root * rise };
}

/** Places links behind one outer code by the level at which each gives the decoder as much as the design does at its crossing. */
export class InformationScreen implements Screening {
  private readonly rough = new Map<Entrant, Threshold>();
  private readonly fine = new Map<Entrant, Threshold>();

  private constructor(
    private readonly level: number,
    private readonly target: number,
  ) {}

  /** For a design that has the rate of the main gain at this level. */
  static async at(level: number, inner: InnerLink, budget: Budget): Promise<InformationScreen> {
    const bits = Math.min(BITS.fine, (1e9 * budget.left) / inner.nanosecondsPerBit);
    const { value, workSeconds } = await inner.information(level, bits);
    budget.charge(workSeconds);
    return new InformationScreen(level, value);
  }

  async race<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<Placing<E>[]> {
    await this.measure(entrants, "rough", budget.share(0.5));
    const running = this.placings(entrants).flatMap(({ entrant, beaten }) => (beaten ? [] : [entrant]));
    await this.measure(running, "fine", budget);
    return this.placings(entrants);
  }

  async median<E extends Entrant>(entrants: readonly E[], budget: Budget): Promise<E | undefined> {
    await this.measure(entrants, "rough", budget.share(0.3));
    await this.measure(entrants, "fine", budget);
    return entrants.toSorted((a, b) => this.thresholdOf(a).level - this.thresholdOf(b).level)[
      entrants.length >> 1
    ];
  }

  async lagOf(entrant: Entrant, budget: Budget): Promise<number> {
    await this.race([entrant], budget);
    const { level, deviation } = this.thresholdOf(entrant);
    return deviation < Infinity ? level - this.level : 0;
  }

  private thresholdOf(entrant: Entrant): Threshold {
    const unknown = { level: this.level, deviation: Infinity, rise: RISE.usual };
    return this.fine.get(entrant) ?? this.rough.get(entrant) ?? unknown;
  }

  private placings<E extends Entrant>(entrants: readonly E[]): Placing<E>[] {
    const sorted = entrants
      .map((entrant) => ({ entrant, ...this.thresholdOf(entrant) }))
      .sort((a, b) => a.level - b.level);
    const [leader] = sorted;
    return sorted
      .map(({ entrant, level, deviation }) => {
        const margin = DECODER_SPREAD + Z * Math.hypot(deviation, leader.deviation);
        const isLost = deviation === Infinity && level > leader.level + LONGEST_STEP;
        return {
          entrant,
          level,
          rate: null,
          lag: level - this.level,
          beaten: isLost || level - leader.level > margin,
        };
      })
      .sort((a, b) => Number(a.beaten) - Number(b.beaten));
  }

  /** The quick ones go first, and leave the slow ones what they do not need. */
  private async measure(
    entrants: readonly Entrant[],
    stage: "rough" | "fine",
    budget: Budget,
  ): Promise<void> {
    const queue = entrants
      .flatMap((entrant) =>
        entrant.inner && !this[stage].has(entrant) ? [{ entrant, ...entrant.inner }] : [],
      )
      .sort((a, b) => a.nanosecondsPerBit - b.nanosecondsPerBit);
    for (const [i, { entrant, ...inner }] of queue.entries()) {
      const [known, share] = [this.thresholdOf(entrant), budget.share(1 / (queue.length - i))];
      // A second measurement that is no larger than the first would add nothing.
      if (stage === "fine" && 1e9 * share.left < 4 * BITS.rough * inner.nanosecondsPerBit) continue;
      this[stage].set(entrant, await findThreshold(inner, this.target, known, BITS[stage], share));
    }
  }
}
