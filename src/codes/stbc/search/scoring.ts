import type { Genome, Problem, Score } from "../../../engine/problem.js";
import { isPowerOfTwo } from "../../../math/bits.js";
import type { ChosenObjective } from "../../objectives/objective.js";
import { symbolConstellations } from "../design.js";
import type { StbcSpec } from "../spec.js";
import { coefficientsOf } from "./coefficients.js";
import { DifferenceSearch, RANK_TOLERANCE, type RankAndGain } from "./differences.js";
import type { StbcEncoding } from "./encoding.js";
import { designPredictor } from "./error-rate/choose-predictor.js";
import type { StbcFast, StbcFigures } from "./objectives.js";

/** A few milliseconds a code. One whose diversity cannot be proved in that time counts as not meeting it. */
const SEARCH_BUDGET = 5e6;
/** Any matrix has full rank after the slightest nudge, so a continuous search must clear this margin. */
const CONTINUOUS_RANK_MARGIN = 0.1;
/** Interference below this is what a gradient search leaves of an exact zero. */
const NO_INTERFERENCE = 1e-14;

/** Rises with the diversity, and at full diversity with the coding gain. */
export const merit = ({ diversity, codingGain }: RankAndGain): number =>
  diversity + codingGain / (1 + codingGain);

export interface StbcScoring extends Pick<Problem, "score" | "rescore"> {
  /** A singular value below this fraction of a difference's size counts as zero. */
  readonly tolerance: number;
  /** Whether an objective or a constraint depends on the ranks of the codeword differences. */
  readonly needsRanks: boolean;
  /** Whether a lower cost is always a better code. */
  readonly followsCost: boolean;
  /** Whether the score is the cost and nothing else, without a guide. */
  readonly isCostAlone: boolean;
}

export function stbcScoring(
  spec: StbcSpec,
  { columns, coefficients, design }: StbcEncoding,
  objectives: readonly ChosenObjective<StbcFast>[],
): StbcScoring {
  const { antennas, columnWeight, weights, minDiversity } = spec;
  const decouples = objectives.some(({ fast }) => fast.decouples);
  // Where no objective parts the groups, a constraint has to.
  const interference = spec.groups && !decouples ? coefficientsOf(spec, [0, 1, 1]) : undefined;
  const searchesAngles = spec.rotation === "search";
  const tolerance = columnWeight === "continuous" && minDiversity ? CONTINUOUS_RANK_MARGIN : RANK_TOLERANCE;
  const needsRanks = minDiversity !== undefined || objectives.some(({ fast }) => fast.needsRanks);
  const followsCost = objectives.length === 1 && decouples && !needsRanks;
  const isCostAlone = followsCost && !searchesAngles;
  const sumsExactly = !spec.groups && weights.every(Number.isInteger) && isPowerOfTwo(Number(columnWeight));
  const predictors = new Map(
    objectives.flatMap(({ fast, choice }) => (fast.predicts ? [[choice, designPredictor(choice)]] : [])),
  );

  function differences(genome: Genome): DifferenceSearch {
    const code = design(genome);
    return new DifferenceSearch(code, symbolConstellations(code));
  }

  function score(genome: Genome): Score {
    if (isCostAlone) return columns.cost(genome, coefficients);
    const found =
      needsRanks || searchesAngles ? differences(genome).run(SEARCH_BUDGET, tolerance) : undefined;
    const leak = interference ? columns.cost(genome, interference) : 0;
    let violation = leak > NO_INTERFERENCE ? leak : 0;
    if (found && minDiversity && (found.diversity < minDiversity || !found.exact)) {
      violation += Math.max(0.5, minDiversity - found.diversity) + (antennas - found.nearRank) / antennas;
    }
    const codingGain = found?.exact ? found.codingGain : 0;
    const figures: StbcFigures = {
      cost: () => columns.cost(genome, coefficients),
      codingGain: () => codingGain,
      errorRate: (choice) => predictors.get(choice)?.(design(genome)) ?? Number.NaN,
      largestGroup: () =>
        Math.max(
          ...differences(genome).groups.map((units) => units.flatMap(({ components }) => components).length),
        ),
    };
    return {
      objectives: objectives.map(({ fast, choice }) => fast.of(figures, choice)),
      violation,
      guide: found ? -merit(found) - (codingGain > 0 ? 0 : found.nearRank / 100) : 0,
    };
  }

  function rescore(genome: Genome, similar: Genome, similarCost: number): number {
    const change = columns.change?.(genome, similar);
    // Where sums round, a gain is scored in full, so that rounding cannot add up along a line of descent.
    return change === undefined || (change < 0 && !sumsExactly)
      ? columns.cost(genome, coefficients)
      : similarCost + change;
  }

  return {
    score,
    rescore: isCostAlone ? rescore : undefined,
    tolerance,
    needsRanks,
    followsCost,
    isCostAlone,
  };
}
