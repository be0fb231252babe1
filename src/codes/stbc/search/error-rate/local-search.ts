import type { LocalSearch } from "../../../../engine/problem.js";
import type { Random } from "../../../../math/random.js";
import { descend, type Landscape, settle, spreadOut, workOf } from "./descent.js";
import { type ComplexEncoding, evenGrouping, randomBlock, randomEntries } from "./encoding.js";
import type { ComplexScoring } from "./scoring.js";
import type { Grouping } from "./shape.js";

/** Multiplications in one descent, at most: about half a second. */
const DESCENT_WORK = 5e9;
const STEPS = { least: 30, most: 3000 } as const;
/** Of the descents of a code without groups, the share that starts from one with groups instead. */
const GROUPED_STARTS = { exact: 0.05, sampled: 0.25 } as const;
/** And the share that begins at a low SNR. */
const SPREAD_STARTS = 0.25;
const GROUPED_TRIES = 3;

export interface ComplexLocalSearch extends LocalSearch<Float64Array> {
  /** Multiplications in a usual descent. */
  readonly work: number;
}

/** An exact descent ends by itself, after about this many steps. */
const USUAL_EXACT_STEPS = 120;

export function complexLocalSearch(encoding: ComplexEncoding, scoring: ComplexScoring): ComplexLocalSearch {
  const { shape, groupings } = encoding;
  const { choices } = scoring;
  const landscapeOf = (choice: number, grouping: Grouping): Landscape => ({
    shape,
    predictor: scoring.predictor(choices[choice], grouping),
    constraints: scoring.constraints(grouping),
  });
  const usual = choices.length > 0 ? landscapeOf(0, groupings[0]) : undefined;
  const work = usual ? workOf(usual) : DESCENT_WORK;
  const steps = Math.max(STEPS.least, Math.min(STEPS.most, Math.floor(DESCENT_WORK / work)));

  /**
   * The best codes often have pieces that do not interfere, and the more components a code has, the less often a
   * descent finds such pieces by chance. So it takes the best of a few codes that must have them, and lets that go.
   */
  function groupedStart(choice: number, grouping: Grouping, random: Random, budget: number): Float64Array {
    const count = 2 ** (1 + random.below(Math.min(3, Math.floor(Math.log2(shape.units)))));
    const landscape = landscapeOf(choice, evenGrouping(shape.units, count));
    const own = Math.ceil((budget * Math.min(1, work / workOf(landscape))) / GROUPED_TRIES);
    const tries = Array.from({ length: GROUPED_TRIES }, () => {
      const entries = randomEntries(shape, random, randomBlock(shape, random));
      descend(landscape, entries, random, own);
      return { entries, value: scoring.predictor(choices[choice], grouping).value(entries) };
    });
    return tries.reduce((best, other) => (other.value < best.value ? other : best)).entries;
  }

  function improve(genome: Float64Array, random: Random, budget: number): number {
    const grouping = groupings[encoding.groupingIndex(genome)];
    let entries = encoding.entriesOf(genome);
    let used = 0;
    if (usual) {
      const choice = random.below(choices.length);
      const landscape = landscapeOf(choice, grouping);
      const share = GROUPED_STARTS[landscape.predictor.isExact ? "exact" : "sampled"];
      if (grouping.length === 1 && shape.units > 1 && random.uniform() < share)
        entries = groupedStart(choice, grouping, random, budget);
      else if (grouping.length === 1 && random.uniform() < SPREAD_STARTS)
        used += spreadOut(landscape, entries, random, budget);
      used += descend(landscape, entries, random, budget);
    } else {
      used = settle(shape, scoring.constraints(grouping), entries);
    }
    encoding.setEntries(genome, entries);
    return used;
  }

  return {
    steps,
    improve,
    work: work * (usual?.predictor.isExact ? Math.min(steps, USUAL_EXACT_STEPS) : steps),
  };
}
