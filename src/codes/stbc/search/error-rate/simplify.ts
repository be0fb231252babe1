import { range, sum } from "../../../../math/arrays.js";
import { Random } from "../../../../math/random.js";
import { fromDecibels } from "../../../../math/statistics.js";
import type { Simplified } from "../../../contract/design.js";
import type { StbcDesign } from "../../design.js";
import { predictedLink } from "./choose-predictor.js";
import { polish, settle } from "./descent.js";
import type { ComplexEncoding } from "./encoding.js";
import { isIsotropic } from "./predictor.js";
import type { ComplexScoring } from "./scoring.js";
import { type Grouping, normalise, shownScale } from "./shape.js";
import { sparsest } from "./sparsify.js";

/** A simpler code may cost this much by the predictor. No simulation could show it. */
const ALLOWED_DB = { exact: 0.001, sampled: 0.005 } as const;
/** Interference under these shares of the signal may be what a descent left of none. */
const SLIGHT_INTERFERENCE = [0.2, 0.05, 0.005];
const LARGEST_WHOLE_NUMBER = 9;
const MOST_DECIMALS = 4;

/** Whole multiples of 1/`steps` of the largest entry. Sizes that nearly agree round alike, which keeps groups apart. */
function roundedTo(entries: Float64Array, steps: number): Float64Array {
  const order = range(entries.length).sort((a, b) => Math.abs(entries[b]) - Math.abs(entries[a]));
  const scale = steps / Math.abs(entries[order[0]]);
  const whole = new Float64Array(entries.length);
  let leader = Infinity;
  for (const at of order) {
    const size = scale * Math.abs(entries[at]);
    if (leader - size > 0.1) leader = size;
    whole[at] = Math.sign(entries[at]) * Math.round(leader) + 0;
  }
  return whole;
}

function roundingsOf(entries: Float64Array): { entries: Float64Array; to: string }[] {
  return [
    ...range(LARGEST_WHOLE_NUMBER).map((i) => ({ entries: roundedTo(entries, i + 1), to: "whole numbers" })),
    ...range(MOST_DECIMALS).map((i) => ({
      entries: roundedTo(entries, 10 ** (i + 1)).map((whole) => whole / 10 ** (i + 1)),
      to: i === 0 ? "one decimal" : `${i + 1} decimals`,
    })),
  ];
}

/** A code that a paper can print, with the error rate of this one. Each step is kept only where it costs nothing. */
export function simplified(
  encoding: ComplexEncoding,
  scoring: ComplexScoring,
  genome: Float64Array,
  steps: number,
): Simplified<StbcDesign> {
  const { shape } = encoding;
  const random = Random.fromSeed(0, "simplification");
  const judges = scoring.choices.map(scoring.judge);
  const notes: string[] = [];
  let grouping: Grouping = encoding.groupings[encoding.groupingIndex(genome)];
  let code = encoding.entriesOf(genome);
  const ceilings = judges.map(({ value, isExact }) =>
    value(code.map((entry) => entry * fromDecibels(-ALLOWED_DB[isExact ? "exact" : "sampled"] / 2))),
  );
  const withEnergy = (entries: Float64Array): Float64Array => {
    const copy = entries.slice();
    normalise(shape, copy);
    return copy;
  };
  const isAsGood = (entries: Float64Array, groups = grouping): boolean =>
    scoring.constraints(groups).every((constraint) => constraint.violation(entries) === 0) &&
    judges.every((judge, i) => judge.value(entries) <= ceilings[i]);

  const polished = code.slice();
  const [choice] = scoring.choices;
  polish(
    { shape, predictor: scoring.predictor(choice, grouping), constraints: scoring.constraints(grouping) },
    polished,
    random,
    steps,
  );
  if (isAsGood(polished)) code = polished;
  for (const [i, judge] of judges.entries()) {
    if (judge.isExact)
      ceilings[i] = Math.min(
        ceilings[i],
        judge.value(code.map((entry) => entry * fromDecibels(-ALLOWED_DB.exact / 2))),
      );
  }

  for (const tolerance of SLIGHT_INTERFERENCE) {
    const finer = scoring.groupsOf(code, tolerance);
    if (finer.length <= grouping.length) break;
    const parted = code.slice();
    settle(shape, scoring.constraints(finer), parted);
    if (!isAsGood(parted, finer)) continue;
    [code, grouping] = [parted, finer];
    notes.push(`Slight interference was taken out, so that it decodes in ${finer.length} groups.`);
  }

  const mixesAntennas = scoring.choices.every((own) => isIsotropic(predictedLink(shape, own).channel));
  const sparse = sparsest(shape, code, mixesAntennas, random);
  // Both mixings leave the true error rate as it is, but they move the peaks, and the samples of a predictor.
  const isMixed = scoring.constraints(grouping).every((constraint) => constraint.violation(sparse) === 0);
  if (isMixed) {
    for (const [i, judge] of judges.entries()) ceilings[i] *= judge.value(sparse) / judge.value(code) || 1;
    code = sparse;
  }

  const rounding = roundingsOf(code).find(({ entries }) => isAsGood(withEnergy(entries)));
  const shown =
    rounding?.entries ?? code.map((entry) => (Math.abs(entry) < 1e-12 ? 0 : entry * shownScale(shape)));
  const zeros = sum(shown.map((entry) => Number(entry === 0)));
  if (isMixed && zeros > 0) {
    notes.push(
      `Its ${mixesAntennas ? "slots and antennas" : "slots"} were mixed, which changes no error rate, so that ${zeros} of its ${shown.length} real and imaginary parts are 0.`,
    );
  }
  if (rounding) {
    const allowed = Math.max(...judges.map(({ isExact }) => ALLOWED_DB[isExact ? "exact" : "sampled"]));
    notes.push(`Its entries were rounded to ${rounding.to}, at a predicted cost of under ${allowed} dB.`);
  }
  return {
    design: encoding.designOf(shown),
    objectives: scoring.score(withEnergy(shown), grouping).objectives,
    notes,
  };
}
