import { Random } from "../../../../math/random.js";
import type { Challenger } from "../../../contract/design.js";
import type { StbcDesign } from "../../design.js";
import { channelAverage } from "./channel-average.js";
import { hasClosedForm, predictedLink } from "./choose-predictor.js";
import { affordableSteps, DESCENT_WORK, descend, GENTLE_STRIDES } from "./descent.js";
import type { ComplexEncoding } from "./encoding.js";
import type { Predictor } from "./predictor.js";
import type { ComplexScoring } from "./scoring.js";
import type { Grouping } from "./shape.js";
import { simplified } from "./simplify.js";
import { groupedStart, trialGroupings } from "./starts.js";

/** A grouped code that is this many times worse than the winner, by the capped bound, is no rival. */
const MOST_BEHIND = 1.15;

/**
 * Rivals for the winner of a search on the union bound. That bound counts one deep fade many times over, and the more
 * often the fewer components interfere, so it can pass over the code with the fewest errors: most of all where the
 * channel has few paths. These are what a bound that is capped for each channel prefers.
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
  if (!hasClosedForm(link) || scoring.groupsOf(winner, 0.05).length === shape.units) return;
  const random = Random.fromSeed(0, "challengers");
  const capped = {
    shape,
    predictor: channelAverage(shape, link, grouping),
    constraints: scoring.constraints(grouping),
  };

  function challenger(
    about: string,
    entries: Float64Array,
    own: Grouping,
    judge: Predictor,
  ): Challenger<StbcDesign, Float64Array> {
    const rival = genome.slice();
    encoding.setEntries(rival, entries);
    return {
      genome: rival,
      about,
      simplify: () => simplified(encoding, scoring, { entries, grouping: own, judges: [judge] }),
    };
  }

  function refined(about: string, start: Float64Array): Challenger<StbcDesign, Float64Array> {
    const entries = start.slice();
    descend(capped, entries, random, affordableSteps(capped), GENTLE_STRIDES);
    return challenger(`${about}, refined on the capped bound`, entries, grouping, capped.predictor);
  }

  yield refined("the best by prediction", winner);
  if (grouping.length > 1) return;
  const [best] = trialGroupings(shape)
    .map((own) => {
      const { entries } = groupedStart(
        shape,
        scoring,
        choice,
        own,
        scoring.predictor(choice, own),
        random,
        DESCENT_WORK / 3,
      );
      return { own, entries, value: capped.predictor.value(entries) };
    })
    .filter(({ own, entries }) =>
      scoring.constraints(own).every((constraint) => constraint.violation(entries) === 0),
    )
    .sort((a, b) => a.value - b.value);
  if (!best || best.value > MOST_BEHIND * capped.predictor.value(winner)) return;
  const about = `a code in ${best.own.length} groups`;
  yield challenger(about, best.entries, best.own, scoring.predictor(choice, best.own));
  yield refined(about, best.entries);
}
