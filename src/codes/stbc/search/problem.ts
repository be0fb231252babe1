import { omitUndefined } from "../../../common/schema.js";
import { allocateGenes } from "../../../engine/genome.js";
import { hillClimb, keepImprovements } from "../../../engine/local-search/hill-climb.js";
import type { Genome, Score } from "../../../engine/problem.js";
import { range, sameValues } from "../../../math/arrays.js";
import { isPowerOfTwo } from "../../../math/bits.js";
import { tabulate } from "../../../math/matrix.js";
import type { Random } from "../../../math/random.js";
import { differencesOf } from "../../../sim/constellation.js";
import type { DesignProblem, ObjectiveChoice } from "../../contract/family.js";
import { requireFit } from "../../contract/schema.js";
import { requireOnly, withDirections } from "../../objectives/compose.js";
import {
  DEFAULT_CONSTELLATION,
  mappingOf,
  naturalMapping,
  type StbcDesign,
  sizeOf,
  symbolConstellations,
  UNIT_WEIGHTS,
} from "../design.js";
import { DifferenceSearch, RANK_TOLERANCE, type RankAndGain } from "../differences.js";
import type { StbcSpec } from "../spec.js";
import { coefficientsOf } from "./coefficients.js";
import { continuousEncoding, sparseEncoding } from "./encoding.js";
import { stbcKey } from "./key.js";

export const STBC_OBJECTIVES = { cost: "lower", codingGain: "higher" } as const;

/** A few milliseconds a code. One whose diversity cannot be proved in that time counts as not meeting it. */
const SEARCH_BUDGET = 5e6;
/** Any matrix has full rank after the slightest nudge, so a continuous search must clear this margin. */
const CONTINUOUS_RANK_MARGIN = 0.1;
/** Interference below this is what a gradient search leaves of an exact zero. */
const NO_INTERFERENCE = 1e-14;
/** Angles are tuned symbol by symbol, where a symbol's group has at most this many differences. */
const MOST_TUNED_DIFFERENCES = 1200;
const CLIMB_STEPS = 40;

/** Rises with the diversity, and at full diversity with the coding gain. */
const merit = ({ diversity, codingGain }: RankAndGain): number => diversity + codingGain / (1 + codingGain);

export function stbcProblem(spec: StbcSpec, choices: readonly ObjectiveChoice[]): DesignProblem<StbcDesign> {
  const { symbols, antennas, slots, columnWeight, weights, minDiversity } = spec;
  const names = choices.map(({ name }) => name);
  for (const choice of choices) requireOnly(choice, []);
  const coefficients = coefficientsOf(spec, weights);
  const interference = spec.groups && !names.includes("cost") ? coefficientsOf(spec, [0, 1, 1]) : undefined;
  const searchesAngles = spec.rotation === "search";
  const angleGenes = searchesAngles ? symbols : 0;
  const encoding =
    columnWeight === "continuous"
      ? continuousEncoding(spec, angleGenes)
      : sparseEncoding(spec, columnWeight, angleGenes, coefficients);
  const firstAngle = encoding.space.length - angleGenes;
  const tolerance = columnWeight === "continuous" && minDiversity ? CONTINUOUS_RANK_MARGIN : RANK_TOLERANCE;
  const needsRanks = minDiversity !== undefined || names.includes("codingGain");
  const isCostAlone = names.join() === "cost" && !needsRanks && !searchesAngles;
  const sumsExactly = !spec.groups && weights.every(Number.isInteger) && isPowerOfTwo(Number(columnWeight));
  const nameOf = stbcKey(spec);

  const anglesOf = (genome: Genome): number[] =>
    range(symbols).map((s) =>
      spec.rotation === "search" ? encoding.angle(genome[firstAngle + s]) : spec.rotation,
    );

  function design(genome: Genome): StbcDesign {
    const columns = encoding.columns(genome);
    const matrices = range(2 * symbols).map((m) =>
      tabulate(slots, antennas, (row, i) => columns[(m * antennas + i) * slots + row] + 0),
    );
    const extras = omitUndefined({
      constellation: spec.constellation === DEFAULT_CONSTELLATION ? undefined : spec.constellation,
      rotation: spec.rotation === 0 ? undefined : anglesOf(genome),
      weights: sameValues(weights, UNIT_WEIGHTS) ? undefined : weights,
      groups: spec.groups,
    });
    return {
      kind: "stbc",
      name: `stbc-${symbols}-${antennas}-${slots}`,
      A: matrices.slice(0, symbols),
      B: matrices.slice(symbols),
      ...extras,
    };
  }

  function differences(genome: Genome): DifferenceSearch {
    const code = design(genome);
    return new DifferenceSearch(code, symbolConstellations(code));
  }

  function score(genome: Genome): Score {
    if (isCostAlone) return encoding.cost(genome, coefficients);
    const found =
      needsRanks || searchesAngles ? differences(genome).run(SEARCH_BUDGET, tolerance) : undefined;
    const leak = interference ? encoding.cost(genome, interference) : 0;
    let violation = leak > NO_INTERFERENCE ? leak : 0;
    if (found && minDiversity && (found.diversity < minDiversity || !found.exact)) {
      violation += Math.max(0.5, minDiversity - found.diversity) + (antennas - found.nearRank) / antennas;
    }
    const codingGain = found?.exact ? found.codingGain : 0;
    const objectives = names.map((name) =>
      name === "cost" ? encoding.cost(genome, coefficients) : codingGain,
    );
    return {
      objectives,
      violation,
      guide: found ? -merit(found) - (codingGain > 0 ? 0 : found.nearRank / 100) : 0,
    };
  }

  /** Turns each symbol to the best angle for its own group: a coarse scan, and then halving steps. */
  function tuneAngles(genome: Genome): void {
    const code = { ...design(genome), rotation: range(symbols).map(() => 1) };
    const search = new DifferenceSearch(code, symbolConstellations(code));
    const { groups } = search;
    for (const symbol of range(angleGenes)) {
      const index = groups.findIndex((group) => group.some((unit) => unit.components[0] >> 1 === symbol));
      if (
        groups[index].reduce((count, unit) => count * (2 * differencesOf(unit).length + 1), 1) >
        MOST_TUNED_DIFFERENCES
      )
        continue;
      const best = { angle: 0, merit: -1 };
      const attempt = (angle: number): void => {
        const rotation = anglesOf(genome).with(symbol, encoding.angle(encoding.geneOfAngle(angle)));
        const value = merit(
          search.run(Infinity, tolerance, [
            search.regroup(index, symbolConstellations({ ...code, rotation })),
          ]),
        );
        if (value > best.merit) Object.assign(best, { angle, merit: value });
      };
      for (let angle = -88; angle < 90; angle += 7) attempt(angle);
      for (let step = 3.2; step > 0.04; step /= 2) [best.angle - step, best.angle + step].forEach(attempt);
      genome[firstAngle + symbol] = encoding.geneOfAngle(best.angle);
    }
  }

  function improve(genome: Genome, random: Random, steps: number): number {
    const descend = (trial: Genome, own: number): number => {
      const taken = encoding.descend(
        trial,
        own === weights[0] ? coefficients : coefficientsOf(spec, weights.with(0, own)),
        random,
        steps,
      );
      if (searchesAngles) tuneAngles(trial);
      return taken;
    };
    if (names.join() === "cost" && !needsRanks) return descend(genome, weights[0]);
    // The cost leads to matrices of low rank. A heavier first term leads to others, so each try draws its weight.
    let taken = 0;
    keepImprovements(problem, genome, 1, (trial) => {
      taken = descend(trial, Math.max(...weights) * 2 ** (4 * random.uniform()));
    });
    return needsRanks ? taken + hillClimb(problem)(genome, random, Math.min(steps, CLIMB_STEPS)) : taken;
  }

  const problem: DesignProblem<StbcDesign> = {
    space: encoding.space,
    objectives: withDirections(choices, STBC_OBJECTIVES),
    score,
    design,
    repair: encoding.repair,
    key: (genome) => nameOf(encoding.columns(genome), anglesOf(genome)),
    localSearch: { steps: encoding.steps, improve },
    // A tabu search settles in a few generations, and these are so quick that a task needs many of them.
    ...(isCostAlone && columnWeight !== "continuous"
      ? { defaults: { restartAfter: 8, migration: { interval: 64 } }, patience: 1000 }
      : { defaults: { migration: { interval: 1 } }, patience: 40 }),
    rescore: isCostAlone
      ? (genome, similar, similarCost) => {
          const change = encoding.change?.(genome, similar);
          // Where sums round, a gain is scored in full, so that rounding cannot add up along a line of descent.
          return change === undefined || (change < 0 && !sumsExactly)
            ? encoding.cost(genome, coefficients)
            : similarCost + change;
        }
      : undefined,
    genomeOf(start) {
      const size = sizeOf(start);
      requireFit(
        size.symbols === symbols && size.antennas === antennas && size.slots === slots,
        `it is a (${Object.values(size)}) code`,
      );
      const columns = [...start.A, ...start.B].flatMap((matrix) =>
        range(antennas).flatMap((i) => matrix.map((row) => row[i])),
      );
      requireFit(
        columns.every((entry) => typeof entry === "number"),
        "its matrices are complex, and the search is over real ones",
      );
      const keepsPairs = !spec.groups && spec.rotation === 0;
      requireFit(
        keepsPairs || sameValues(mappingOf(start), naturalMapping(symbols)),
        "it has a mapping of its own, which the groups or the rotation would not follow",
      );
      const genome = allocateGenes(encoding.space);
      encoding.setColumns(genome, Float64Array.from(columns));
      for (const s of range(angleGenes))
        genome[firstAngle + s] = encoding.geneOfAngle(start.rotation?.[s] ?? 0);
      return genome;
    },
  };
  return problem;
}
