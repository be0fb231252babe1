import { Random } from "../../../../math/random.js";
import { channelPool } from "../../../../sim/prediction/channel-pool.js";
import type { Formula, Value } from "../../../../sim/prediction/formula.js";
import { BLOCK_SAMPLES, SampleSum } from "../../../../sim/prediction/sample-sum.js";
import { type Gram, givenChannelBound, informationLoss, linearDetectorErrors } from "./given-channel.js";
import { type Pair, PairProducts } from "./pair-products.js";
import {
  affordable,
  differenceRequest,
  fitsWhole,
  type PredictedLink,
  type Predictor,
  WORK,
  withShuffledUnits,
} from "./predictor.js";
import { type CodeShape, type Grouping, matricesOf } from "./shape.js";

// Predictors that take a loss for each of some fixed channels, and average it. With noise of unit variance, the
// real channel from the components to the receiver has the Gram matrix D[k][l] = SNR · tr(Q · KKᴴ), where Q is the
// product of the pair of matrices k and l. Every loss follows from D.

const POOL_SAMPLES = 2 ** 15;
const POOL_FEATURES = 2 ** 21;
/** The differences that the bound for one channel sums, in an estimate and in the value. */
const DIFFERENCES = { estimate: 192, value: 1536 } as const;

/** Rearranges between each pair's Hermitian Q and the order of a channel's features: see `channel-pool.ts`. */
function pack(products: Float64Array, parameters: Float32Array, antennas: number): void {
  for (let start = 0; start < parameters.length; start += antennas * antennas) {
    for (let i = 0; i < antennas; i++) {
      for (let j = i; j < antennas; j++) {
        const upper = start + i * antennas + j;
        parameters[start + j * antennas + i] = products[2 * upper + 1];
        parameters[upper] = products[2 * upper];
      }
    }
  }
}

function unpack(slopes: Float32Array, pulls: Float64Array, antennas: number): void {
  for (let start = 0; start < slopes.length; start += antennas * antennas) {
    for (let i = 0; i < antennas; i++) {
      for (let j = i; j < antennas; j++) {
        const upper = start + i * antennas + j;
        const lower = start + j * antennas + i;
        pulls[2 * upper] = pulls[2 * lower] = i === j ? slopes[upper] : slopes[upper] / 2;
        pulls[2 * upper + 1] = i === j ? 0 : slopes[lower] / 2;
        pulls[2 * lower + 1] = -pulls[2 * upper + 1];
      }
    }
  }
}

export function channelAverage(shape: CodeShape, link: PredictedLink, grouping: Grouping): Predictor {
  const { antennas } = shape;
  const features = antennas * antennas;
  const groups = grouping.map((units) => matricesOf(shape, units));
  const pairs = groups.flatMap((own) => own.flatMap((k, i) => own.slice(0, i + 1).map((l): Pair => [k, l])));
  const products = new PairProducts(shape, pairs);
  const inputs = new Map(pairs.map((pair, input) => [pair.join(), input]));
  const grams = groups.map(
    (own): Gram => own.map((k, i) => own.slice(0, i + 1).map((l) => inputs.get(`${k},${l}`) ?? 0)),
  );

  const sumsDifferences = link.detector === "ml" && !link.isCoded;
  const loss =
    (differences: number) =>
    (formula: Formula): Value =>
      sumsDifferences
        ? givenChannelBound(formula, grams, shape, link, Math.ceil(differences / grouping.length))
        : (link.isCoded ? informationLoss : linearDetectorErrors)(formula, grams, shape, link);
  const size = affordable(POOL_FEATURES, features, 1024, POOL_SAMPLES);
  const pool = channelPool(link.channel, link.snr, size, !link.isCoded, Random.fromSeed(0, "channels"));
  const quick = new SampleSum(pairs.length, features, loss(DIFFERENCES.estimate), [pool]);
  const isWhole =
    !sumsDifferences ||
    grouping.every(({ length }) =>
      fitsWhole(differenceRequest(shape, link, length), DIFFERENCES.estimate / grouping.length),
    );
  const thorough = isWhole ? quick : new SampleSum(pairs.length, features, loss(DIFFERENCES.value), [pool]);
  const [{ count: blocks }] = quick.sets;
  const blocksFor = (work: number, { workPerSample }: SampleSum, least: number): number =>
    affordable(work, BLOCK_SAMPLES * workPerSample, least, blocks);
  const batch = blocksFor(WORK.estimate, quick, 2);

  function estimate(entries: Float64Array, gradient: Float64Array, random: Random): number {
    products.multiply(entries);
    pack(products.products, quick.parameters, antennas);
    const first = batch * random.below(Math.floor(blocks / batch));
    const value = quick.sum(quick.part(quick.sets[0], first, batch), true);
    unpack(quick.slopes, products.products, antennas);
    products.pull(gradient.fill(0), blocks / batch);
    return (value * blocks) / batch;
  }

  return {
    isExact: isWhole && batch === blocks,
    work: batch * BLOCK_SAMPLES * quick.workPerSample + products.work,
    value(entries) {
      // Without derivatives, a sample takes a third of the work.
      const count = blocksFor(3 * WORK.value, thorough, 16);
      products.multiply(entries);
      pack(products.products, thorough.parameters, antennas);
      return (thorough.sum(thorough.part(thorough.sets[0], 0, count), false) * blocks) / count;
    },
    estimate: isWhole ? estimate : withShuffledUnits(shape, grouping, estimate),
  };
}
