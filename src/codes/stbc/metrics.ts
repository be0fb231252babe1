import { dot, roundOffNoise, sum } from "../../math/arrays.js";
import { addScaled, adjoint, product, realTrace, squaredNorm, unitarityDefect } from "../../math/matrix.js";
import type { Metrics } from "../contract/family.js";
import {
  dispersionMatrices,
  mappingOf,
  type StbcDesign,
  sizeOf,
  symbolConstellations,
  UNIT_WEIGHTS,
} from "./design.js";
import { DifferenceSearch } from "./differences.js";

/** A sum of squares below this is rounding noise around an exact zero. */
const NOISE = 1e-18;

function roundCost(cost: number): number {
  return cost < NOISE ? 0 : roundOffNoise(cost);
}

/**
 * The three sums of (15) in Torrieri and Valenti 2010, without their weights. With Cₙ = Aₙ or jBₙ, both of
 * its cross terms are ‖CₙᴴCₗ + CₗᴴCₙ‖². Inside a decodability group only the part along the identity
 * counts, which keeps the two components independent and lets them interfere otherwise.
 */
export function costTerms(design: StbcDesign): [number, number, number] {
  const { symbols, antennas } = sizeOf(design);
  const matrices = dispersionMatrices(design);
  const groupOf = mappingOf(design).map(
    (component) => design.groups?.findIndex((group) => group.includes(component)) ?? component,
  );
  const terms: [number, number, number] = [0, 0, 0];
  matrices.forEach((first, n) => {
    terms[0] += unitarityDefect(first);
    for (let l = n + 1; l < matrices.length; l++) {
      const cross = product(adjoint(first), matrices[l]);
      const interference = addScaled(cross, adjoint(cross), 1);
      const penalty =
        groupOf[n] === groupOf[l] ? realTrace(interference) ** 2 / antennas : squaredNorm(interference);
      // The second sum runs over ordered pairs, and so meets each pair twice.
      if (n < symbols === l < symbols) terms[1] += 2 * penalty;
      else terms[2] += penalty;
    }
  });
  return terms;
}

/** About a second of work. Past it, diversity and coding gain are given as bounds. */
const DIFFERENCE_BUDGET = 6e8;

export function stbcMetrics(design: StbcDesign): Metrics {
  const terms = costTerms(design);
  const size = sizeOf(design);
  const symbols = symbolConstellations(design);
  const search = new DifferenceSearch(design, symbols);
  const { diversity, codingGain, exact } = search.run(DIFFERENCE_BUDGET);
  return {
    cost: roundCost(dot(terms, design.weights ?? UNIT_WEIGHTS)),
    costTerms: terms.map(roundCost),
    diversity: exact ? diversity : null,
    codingGain: exact || codingGain === 0 ? roundOffNoise(codingGain) : null,
    ...(exact ? {} : { diversityAtMost: diversity, codingGainAtMost: roundOffNoise(codingGain) }),
    constellation: symbols[0].name,
    rate: size.symbols / size.slots,
    largestGroup: Math.max(...search.groups.map((group) => sum(group.map((unit) => unit.components.length)))),
    ...size,
  };
}
