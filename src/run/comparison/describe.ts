import type { Contest, ContestSettings, Match } from "../../sim/comparison/contest.js";
import { FEWEST_ERRORS } from "../../sim/comparison/crossing.js";
import type { Entrant, Sample } from "../../sim/comparison/probe.js";
import type { Trace } from "../../sim/comparison/trace.js";
import type { Curve } from "../../sim/statistics/curve.js";
import { emptyCurve } from "../simulation/curves.js";
import { type Contender, haveOneRate, type Opponents } from "./field.js";
import { haveOneLength } from "./frames.js";
import type { BaselineRole, BaselineSummary, Compared, Comparison } from "./result.js";

export interface Player extends Entrant {
  readonly contender: Contender;
}

export interface Lineup {
  readonly opponents: Opponents;
  readonly named: readonly Player[];
  /** Whether baselines were looked for. */
  readonly screens: boolean;
  readonly hasCandidates: boolean;
  readonly isCheap: (player: Player) => boolean;
  readonly isUnlike: (player: Player) => boolean;
  /** How the reader raises the cap on work. */
  readonly capName: string;
}

/** Points with fewer errors only found the way. */
const SHOWN_ERRORS = 5 * FEWEST_ERRORS;

/** The least distance of two shown points in the logarithm of their rates: of two alike, and of one beside a more precise. */
const SPACING = { alike: 0.6, beside: 1.3 };

const short = (value: number): string => String(Number(value.toPrecision(3)));

/** The points of a trace that are worth showing. Of several at nearly one level, that is the most precise. */
function curveOf({ prepared }: Contender, { samples }: Trace): Curve {
  const kept: Sample[] = [];
  for (const sample of samples.toSorted((a, b) => b.reading.errors - a.reading.errors)) {
    const { errors, value } = sample.reading;
    const room = ({ reading }: Sample): number =>
      reading.errors > 2 * errors ? SPACING.beside : SPACING.alike;
    if (
      errors >= SHOWN_ERRORS &&
      kept.every((other) => Math.abs(Math.log(other.reading.value / value)) > room(other))
    )
      kept.push(sample);
  }
  const shown = samples.filter((sample) => kept.includes(sample));
  return { ...emptyCurve(prepared), points: shown.map(({ probe }) => probe.point()) };
}

function summaryOf({ contender: { baseline, cost } }: Player): BaselineSummary {
  return { against: baseline.label, changes: baseline.changes ?? [], decodingCost: cost ?? null };
}

/** Why a curve gives no gain at some of the rates. */
function missesOf(label: string, trace: Trace, rates: readonly number[], capName: string): string[] {
  const [rate] = rates.filter((each) => !trace.crossing(each)).sort((a, b) => b - a);
  if (rate === undefined) return [];
  const measure = trace.measure.toUpperCase();
  const why = {
    floor: `its ${measure} levels off at about ${trace.floor?.toExponential(0)}`,
    range: "not at any SNR from -60 to 60 dB",
    work: `not within the cap on work, which ${capName} raises`,
  }[trace.misses.get(rate) ?? "work"];
  return [`${label} was not seen to cross a ${measure} of ${rate.toExponential()}: ${why}.`];
}

function differencesOf(
  { prepared: own }: Contender,
  { prepared }: Contender,
  { measure }: ContestSettings,
): string[] {
  const [a, b] = [own.link, prepared.link];
  return [
    !haveOneRate(own, prepared) &&
      `The rates differ: ${own.label} carries ${short(a.bitsPerChannelUse)} bits a channel use, and ${prepared.label} ${short(b.bitsPerChannelUse)}. The gain is in Eb/N0.`,
    measure === "fer" &&
      !haveOneLength(a, b) &&
      `The frames differ: ${own.label} has ${a.bitsPerFrame} bits in one, and ${prepared.label} ${b.bitsPerFrame}. The FER favours the shorter, so that verdict says little: compare their BERs.`,
  ].filter((note) => note !== false);
}

function floorWarning({ prepared }: Contender, { floor, measure }: Trace): string[] {
  if (floor === undefined) return [];
  return [
    `With the ${prepared.link.summary.detector} detector this link has an error floor: its ${measure.toUpperCase()} stays near ${floor.toExponential(0)} however high the SNR.`,
  ];
}

/** The outcome of a contest as plain data, with all that its reader must know in words. */
export function describeContest(
  contest: Contest<Player>,
  lineup: Lineup,
  settings: ContestSettings,
): Compared {
  const { rates, own, matches, screened, workSeconds } = contest;
  const { opponents, named, screens, isCheap, isUnlike, capName } = lineup;
  const { measure, precision, maxWork, at } = settings;
  const alike = matches.filter(({ entrant }) => !isUnlike(entrant));
  const cheapest = alike.find(({ entrant }) => isCheap(entrant));

  function comparisonOf(match: Match<Player>): Comparison {
    const { entrant, trace, gains, verdict, decided, tiedWith } = match;
    const { contender } = entrant;
    const { advice } = contender.baseline;
    const roles: (BaselineRole | false | undefined)[] = [
      screens && match === alike[0] && "strongest",
      screens && match === cheapest && "noCostlier",
      named.includes(entrant) && "named",
      contender.baseline.isYardstick && "yardstick",
    ];
    const reached = rates.filter((rate) => own.misses.get(rate) !== "work");
    return {
      ...summaryOf(entrant),
      roles: roles.filter((role) => typeof role === "string"),
      verdict,
      verdictAt: decided ?? null,
      gainDb: gains.find(({ rate }) => rate === (at ?? decided?.rate)) ?? null,
      gains: gains.toSorted((a, b) => a.rate - b.rate),
      tiedWith: tiedWith.map((other) => other.contender.baseline.label),
      curve: curveOf(contender, trace),
      notes: [
        ...differencesOf(opponents.own, contender, settings),
        ...missesOf(contender.baseline.label, trace, reached, capName),
        ...(match === matches[0] && verdict === "worse" && advice ? [advice] : []),
      ],
    };
  }

  const comparisons = matches.map(comparisonOf);
  const widest = Math.max(
    ...comparisons
      .filter(({ roles }) => roles.includes("strongest") || roles.includes("named"))
      .map(({ gainDb }) => (gainDb ? (gainDb.interval[1] - gainDb.interval[0]) / 2 : 0)),
  );
  const undecided = screened
    .filter(({ beaten }) => !beaten)
    .map(({ entrant }) => entrant.contender.baseline.label);
  const notes = [
    ...missesOf(opponents.own.prepared.label, own, rates, capName),
    screens &&
      !lineup.hasCandidates &&
      opponents.unequal.length === 0 &&
      `No known design fits this link at ${short(opponents.own.prepared.link.bitsPerChannelUse)} bits a channel use.`,
    screens &&
      alike.length > 0 &&
      opponents.own.cost !== undefined &&
      !cheapest &&
      "Every baseline is harder to decode than this design.",
    opponents.refused.length > 0 &&
      `Left out, since their links cannot be built: ${opponents.refused.join("; ")}.`,
    opponents.unequal.length > 0 &&
      `Left out, since their frames cannot be given the design's ${opponents.own.prepared.link.bitsPerFrame} bits: ${opponents.unequal.join(", ")}. A comparison by BER includes them.`,
    undecided.length > 0 &&
      `The screening did not rule out ${[...new Set(undecided)].join(", ")}, but the work went to others.`,
    widest > 1.05 * precision &&
      `It stopped at ±${widest.toFixed(2)} dB, short of the ±${precision} dB asked for. ${capName} raises its cap of ${maxWork} s of work.`,
  ];
  return {
    comparisons,
    measure,
    rates,
    precision,
    decodingCost: opponents.own.cost ?? null,
    curve: curveOf(opponents.own, own),
    screened: screened.map(({ entrant, level, rate, lag, beaten }) => ({
      ...summaryOf(entrant),
      ebn0Db: level,
      rate,
      ...(lag !== undefined && { predictedGainDb: lag }),
      beaten,
    })),
    work: Number(workSeconds.toPrecision(3)),
    maxWork,
    warnings: floorWarning(opponents.own, own),
    notes: notes.filter((note) => note !== false),
  };
}
