import { range, roundOffNoise, sum } from "../../math/arrays.js";
import { popcount } from "../../math/bits.js";
import { binomial } from "../../math/combinations.js";
import { roundSpectrum } from "../../math/histogram.js";
import type { Metrics } from "../contract/family.js";
import type { MdsDesign } from "./design.js";
import { Pairs } from "./pairs.js";
import { singularBlock, sufficientConditions } from "./theorems.js";

export function mdsMetrics(design: MdsDesign): Metrics {
  const pairs = new Pairs(design);
  const weights = pairs.supports.map((support) => popcount(support));
  const differences = range(weights.length).slice(1);
  const diversity = differences.reduce(
    (least, difference) => Math.min(least, weights[difference]),
    design.channels,
  );
  const product = pairs.distribution(
    differences.filter((difference) => weights[difference] === diversity),
    true,
  );
  const euclidean = pairs.distribution(differences, false);
  const [products, distances] = [product, euclidean].map(({ lines }) => roundSpectrum(lines, Math.sqrt));
  const singular = singularBlock(design);
  // At high SNR in Rayleigh fading, a pair that differs in d channels is confused with the probability C(2d − 1, d) / Π(SNR·|Δx|²).
  const coefficient =
    (binomial(2 * diversity - 1, diversity) * sum(product.lines.map(([square, count]) => count / square))) /
    pairs.unit ** diversity;
  return {
    diversity,
    productDistance: products[0][0],
    productMultiplicity: products[0][1],
    euclideanDistance: distances[0][0],
    euclideanMultiplicity: distances[0][1],
    unionBoundCoefficient: product.isWhole ? roundOffNoise(coefficient) : null,
    isMds: singular === null,
    ...(singular && { singularBlock: singular }),
    ...sufficientConditions(design),
    productDistribution: products,
    euclideanDistribution: distances,
    distributionsAreWhole: product.isWhole && euclidean.isWhole,
  };
}
