import { Random } from "../../../../math/random.js";
import type { Challenger } from "../../../contract/design.js";
import type { StbcDesign } from "../../design.js";
import { channelAverage } from "./channel-average.js";
import { hasClosedForm, predictedLink, tightestPredictor } from "./choose-predictor.js";
import { affordableSteps, DESCENT_WORK, descend, GENTLE_STRIDES } from "./descent.js";
import type { ComplexEncoding } from "./encoding.js";
import { precodedEntries } from "./precoder.js";
import type { Predictor } from "./predictor.js";
import type { ComplexScoring } from "./scoring.js";
import type { Grouping } from "./shape.js";
import { simplified } from "./simplify.js";
import { groupedStart, trialGroupings } from "./starts.js";

/** A grouped code that is this many times worse than the winner, by the capped bound, is no rival. */
const MOST_BEHIND = 1.15;

interface Rival {
  readonly about: string;
  readonly entries: Float64Array;
  readonly own: Grouping;
  /** The predictor that chose it, and that its simpler form must satisfy. */
  readonly judge: Predictor;
}

/**
 * Rivals for a search's winner. The union bound counts one deep fade many times over, and the more
 * often the fewer components interfere, so it can pass over the code with the fewest errors: most of all where the
 * channel has few paths. These are what a bound that is capped for each channel prefers. The other predictors take
 * interference for Gaussian noise, which also underrates codes with little of it, so they too meet grouped codes.
 */
export function* challengersOf(
  encoding: ComplexEncoding,
  scoring: ComplexScoring,
  genome: Float64Array,
): Generator<Challenger<StbcDesign, Float64Array>> {
  const { shape } = encoding;
  const [choice] = scoring.choices;
  const link = predictedLink(shape, choice);
  const grouping = encoding.groupings[encoding.groupingIndex(genome)];
  const winner = encoding.entriesOf(genome);
  if (scoring.groupsOf(winner, 0.05).length === shape.units) return;
  const isBound = hasClosedForm(link);
  const random = Random.fromSeed(0, "challengers");
  const capped = {
    shape,
    predictor: channelAverage(shape, link, grouping),
    constraints: scoring.constraints(grouping),
  };

  function challenger({ about, entries, own, judge }: Rival): Challenger<StbcDesign, Float64Array> {
    const rival = genome.slice();
    encoding.setEntries(rival, entries);
    return {
      genome: rival,
      about,
      winsTies: own.length > grouping.length,
      simplify: () => simplified(encoding, scoring, { entries, grouping: own, judges: [judge] }),
    };
  }

  function refined(about: string, start: Float64Array): Challenger<StbcDesign, Float64Array> {
    const entries = start.slice();
    descend(capped, entries, random, affordableSteps(capped), GENTLE_STRIDES);
    return challenger({
      about: `${about}, refined on the capped bound`,
      entries,
      own: grouping,
      judge: capped.predictor,
    });
  }

  /** The code behind its best precoder, where the channel has a use for one. */
  function aimed(about: string, start: Float64Array, own: Grouping): Rival {
    const entries = isBound ? precodedEntries(shape, link, start) : undefined;
    return entries
      ? {
          about: `${about}, precoded on the capped bound`,
          entries,
          own,
          judge: tightestPredictor(shape, link, own),
        }
      : { about, entries: start, own, judge: scoring.predictor(choice, own) };
  }

  const leader = aimed("the best by prediction", winner, grouping);
  if (leader.entries !== winner) yield challenger(leader);
  if (isBound) yield refined("the best by prediction", leader.entries);
  if (grouping.length > 1) return;
  const limit = MOST_BEHIND * capped.predictor.value(leader.entries);
  const grouped = trialGroupings(shape)
    .map((own) => {
      const judge = scoring.predictor(choice, own);
      const { entries } = groupedStart(shape, scoring, choice, own, judge, random, DESCENT_WORK / 3);
      const rival = aimed(`a code in ${own.length} groups`, entries, own);
      return { ...rival, value: capped.predictor.value(rival.entries) };
    })
    .filter(
      ({ own, entries, value }) =>
        value <= limit && scoring.constraints(own).every((constraint) => constraint.violation(entries) === 0),
    )
    .sort((a, b) => a.value - b.value);
  yield* grouped.map(challenger);
  if (isBound && grouped.length > 0)
    yield refined(`a code in ${grouped[0].own.length} groups`, grouped[0].entries);
}
