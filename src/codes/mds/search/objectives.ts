import { InputError } from "../../../common/errors.js";
import { roundOffNoise } from "../../../math/arrays.js";
import {
  CHANNEL_OBJECTIVES,
  type ChannelCriterion,
  type ChannelObjective,
} from "../../objectives/channel.js";
import { type CodeObjective, numberOrNone, type ObjectiveChoice } from "../../objectives/objective.js";
import type { MdsDesign, MdsSize } from "../design.js";
import { mdsMetrics } from "../metrics.js";
import { Pairs } from "../pairs.js";
import type { MdsSpec } from "../spec.js";

/** The objectives for a channel are exact sums over all pairs of codewords. */
const MOST_PAIRWISE_BITS = 13;

/** What the search has found out about one genome. Distances are in units of d_min. */
export interface MdsFigures {
  /** ln ζ², where ζ is the least product distance. */
  readonly logSquare: number;
  /** ξ², where ξ is the least Euclidean distance. */
  leastSquare(): number;
  pairs(): Pairs;
}

/** How to score an objective, and what the local search must aim at for it. */
export interface MdsAim {
  of(figures: MdsFigures): number;
  readonly raisesProduct?: boolean;
  readonly raisesEuclidean?: boolean;
  readonly channel?: ChannelCriterion;
}

export type MdsFast = (spec: MdsSpec, choice: ObjectiveChoice) => MdsAim;
type MdsObjective = CodeObjective<MdsDesign, MdsSpec, MdsFast>;

const productDistance: MdsObjective = {
  name: "productDistance",
  better: "higher",
  value: (design) => numberOrNone(mdsMetrics(design).productDistance),
  fast: () => ({ of: ({ logSquare }) => roundOffNoise(Math.exp(logSquare / 2)), raisesProduct: true }),
};

const euclideanDistance: MdsObjective = {
  name: "euclideanDistance",
  better: "higher",
  value: (design) => numberOrNone(mdsMetrics(design).euclideanDistance),
  fast: () => ({ of: ({ leastSquare }) => roundOffNoise(Math.sqrt(leastSquare())), raisesEuclidean: true }),
};

/** These have no faster form than the sum over all pairs. Only the local search has a stand-in for them. */
function onChannel({ prepare, ...objective }: ChannelObjective): MdsObjective {
  function criterionOf({ channels, bits, diversity }: MdsSize, choice: ObjectiveChoice): ChannelCriterion {
    if (bits > MOST_PAIRWISE_BITS)
      throw new InputError(
        `${choice.name} takes every pair of codewords, and so at most ${MOST_PAIRWISE_BITS} bits`,
      );
    return prepare(choice, { uses: channels, bits, diversity });
  }
  const over = (criterion: ChannelCriterion, { walk, unit }: Pairs): number => criterion.value(walk, unit);
  return {
    ...objective,
    value: (design, choice) => over(criterionOf(design, choice), new Pairs(design)),
    fast(spec, choice) {
      const channel = criterionOf(spec, choice);
      return { of: ({ pairs }) => over(channel, pairs()), channel };
    },
  };
}

export const MDS_OBJECTIVES: readonly MdsObjective[] = [
  productDistance,
  euclideanDistance,
  ...CHANNEL_OBJECTIVES.map(onChannel),
];
