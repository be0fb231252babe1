import { range, sum } from "../../math/arrays.js";
import { conjugate, energy } from "../../math/complex.js";
import { hermitianEigenpairs } from "../../math/eigenvectors.js";
import { product } from "../../math/matrix.js";
import type { Random } from "../../math/random.js";
import { drawChannels } from "../channels/fading-rows.js";
import type { ChannelModel } from "../channels/model.js";
import { receiveModes } from "./channel-modes.js";
import type { Samples } from "./sample-sum.js";

// Fixed samples of a channel, over which a predictor averages. A receiver in white noise sees the channel K only
// through S = KKᴴ, so a sample's features are those of S: at [i · antennas + j], its diagonal entry where i = j,
// twice the real part of S[i][j] where i < j, and twice the imaginary part of S[j][i] where i > j.

/** Channels to choose from, each laid out as [(receiver · antennas + antenna) · 2] with real parts first. */
interface Candidates {
  readonly gains: Float32Array;
  /** They sum to about 1. */
  readonly weights: Float64Array;
}

/** The pool is chosen from this many times its size, where the channel is no file. */
const CANDIDATES_PER_SAMPLE = 4;
/** Of a file, at most this many gains are looked at, in samples that are spread evenly over it. */
const MOST_FILE_GAINS = 2 ** 21;

/** Tilts of the density by exp(−λ‖K‖²), from none to one that leaves about the noise's power. */
function tiltsFor(snr: number): number[] {
  return range(1 + Math.max(1, Math.ceil(Math.log(snr) / Math.log(3)))).map((step) => 3 ** step - 1);
}

/** The weight of a draw from an even mixture of the tilts, whose densities have the given logarithms of their norms. */
function mixtureWeight(power: number, tilts: readonly number[], logNorms: readonly number[]): number {
  return 1 / sum(tilts.map((tilt, i) => Math.exp(-tilt * power - logNorms[i])));
}

/** In the eigenvectors of both correlations the gains are independent, and a tilted Gaussian is Gaussian. */
function gaussianCandidates(model: ChannelModel, count: number, tilts: number[], random: Random): Candidates {
  const { antennas, receivers } = model;
  const { powers, mean } = receiveModes(model);
  const beams = hermitianEigenpairs(model.transmit);
  const means = product(
    beams.map(({ vector }) => vector.map(conjugate)),
    mean,
  );
  const modes = powers.flatMap((power, receiver) =>
    beams.map(({ value, vector }, i) => ({
      receiver,
      vector,
      variance: power * Math.max(0, value),
      mean: means[i][receiver],
    })),
  );
  const logNorms = tilts.map((tilt) =>
    sum(
      modes.map(
        ({ variance, mean }) => -Math.log1p(tilt * variance) - (tilt * energy(mean)) / (1 + tilt * variance),
      ),
    ),
  );
  const gains = new Float32Array(2 * count * antennas * receivers);
  const weights = new Float64Array(count).map((_, sample) => {
    const tilt = tilts[sample % tilts.length];
    let power = 0;
    for (const { receiver, vector, variance, mean } of modes) {
      const shrink = 1 / (1 + tilt * variance);
      const size = Math.sqrt(-variance * shrink * Math.log(1 - random.uniform()));
      const angle = 2 * Math.PI * random.uniform();
      const [re, im] = [mean[0] * shrink + size * Math.cos(angle), mean[1] * shrink + size * Math.sin(angle)];
      power += re * re + im * im;
      for (let i = 0, at = 2 * (sample * receivers + receiver) * antennas; i < antennas; i++) {
        gains[at++] += re * vector[i][0] - im * vector[i][1];
        gains[at++] += re * vector[i][1] + im * vector[i][0];
      }
    }
    return (mixtureWeight(power, tilts, logNorms) * tilts.length) / count;
  });
  return { gains, weights };
}

/** A gain's power has a gamma law, and a tilt only scales it. */
function nakagamiCandidates(model: ChannelModel, count: number, tilts: number[], random: Random): Candidates {
  const { antennas, receivers, scatter, m = 1 } = model;
  const entries = antennas * receivers;
  const { re, im } = drawChannels(model, count, random);
  const logNorms = tilts.map((tilt) => -m * entries * Math.log1p((tilt * scatter) / m));
  const gains = new Float32Array(2 * count * entries);
  const weights = new Float64Array(count).map((_, sample) => {
    const scale = (1 + (tilts[sample % tilts.length] * scatter) / m) ** -0.5;
    let power = 0;
    for (let at = sample * entries; at < (sample + 1) * entries; at++) {
      gains[2 * at] = scale * re[at];
      gains[2 * at + 1] = scale * im[at];
      power += gains[2 * at] ** 2 + gains[2 * at + 1] ** 2;
    }
    return (mixtureWeight(power, tilts, logNorms) * tilts.length) / count;
  });
  return { gains, weights };
}

function fileCandidates({ antennas, receivers, scatter }: ChannelModel, all: Float32Array): Candidates {
  const width = 2 * antennas * receivers;
  const total = all.length / width;
  const count = Math.min(total, Math.ceil((2 * MOST_FILE_GAINS) / width));
  const gains = new Float32Array(count * width);
  for (let sample = 0; sample < count; sample++) {
    const from = width * Math.floor((sample * total) / count);
    for (let at = 0; at < width; at++) gains[sample * width + at] = Math.sqrt(scatter) * all[from + at];
  }
  return { gains, weights: new Float64Array(count).fill(1 / count) };
}

/** Writes the features of snr · S. */
function describe(out: Float64Array, gains: Float32Array, antennas: number, snr: number): void {
  for (let i = 0; i < antennas; i++) {
    for (let j = i; j < antennas; j++) {
      let [re, im] = [0, 0];
      for (let a = 2 * i, b = 2 * j; b < gains.length; a += 2 * antennas, b += 2 * antennas) {
        re += gains[a] * gains[b] + gains[a + 1] * gains[b + 1];
        im += gains[a + 1] * gains[b] - gains[a] * gains[b + 1];
      }
      out[j * antennas + i] = 2 * snr * im;
      out[i * antennas + j] = (i === j ? 1 : 2) * snr * re;
    }
  }
}

/** Two measures of how good a channel is for any code: 1 + its power, and that with its second-order minors added. */
function strengths(features: Float64Array, antennas: number): [number, number] {
  let [trace, squares] = [0, 0];
  for (let at = 0; at < features.length; at++) {
    const entry = features[at] / antennas;
    if (at % (antennas + 1) === 0) trace += entry;
    squares += (at % (antennas + 1) === 0 ? 1 : 0.5) * entry * entry;
  }
  return [1 + trace, 1 + trace + Math.max(0, trace * trace - squares) / 2];
}

/** Each candidate's share of the places: in four equal parts, by its weight, and by that times three guesses at its errors. */
function sharesOf(weights: Float64Array, strengthsOf: (sample: number) => [number, number]): Float64Array {
  const parts = range(4).map(() => new Float64Array(weights.length));
  for (const [sample, weight] of weights.entries()) {
    const [power, volume] = strengthsOf(sample);
    parts[0][sample] = weight;
    parts[1][sample] = weight / power ** 4;
    parts[2][sample] = weight / volume ** 2;
    parts[3][sample] = weight / volume ** 6;
  }
  const totals = parts.map(sum);
  return weights.map(
    (_, sample) => sum(parts.map((part, i) => part[sample] / totals[i] || 0)) / parts.length,
  );
}

/**
 * About `count` weighted samples of the channel at the linear `snr`, in random order, whose weighted sum estimates a
 * mean over the channel. With `favoursFades`, weak channels are far more of them than their share, at a lower weight.
 */
export function channelPool(
  model: ChannelModel,
  snr: number,
  count: number,
  favoursFades: boolean,
  random: Random,
): Samples {
  const { antennas, receivers, samples, kind } = model;
  const draw = kind === "nakagami" ? nakagamiCandidates : gaussianCandidates;
  const { gains, weights } = samples
    ? fileCandidates(model, samples.gains)
    : draw(
        model,
        count * (favoursFades ? CANDIDATES_PER_SAMPLE : 1),
        favoursFades ? tiltsFor(snr) : [0],
        random,
      );
  const width = 2 * antennas * receivers;
  const scratch = new Float64Array(antennas * antennas);
  const featuresOf = (sample: number): Float64Array => {
    describe(scratch, gains.subarray(sample * width, (sample + 1) * width), antennas, snr);
    return scratch;
  };
  const shares = favoursFades
    ? sharesOf(weights, (sample) => strengths(featuresOf(sample), antennas))
    : weights;

  const chosen: { sample: number; weight: number }[] = [];
  let ahead = random.uniform();
  for (const [sample, share] of shares.entries()) {
    const chance = weights.length <= count ? 1 : Math.min(1, share * count);
    ahead -= chance;
    if (ahead >= 0) continue;
    ahead++;
    chosen.push({ sample, weight: weights[sample] / chance });
  }
  random.shuffle(chosen);
  const features = new Float32Array(chosen.length * scratch.length);
  for (const [place, { sample }] of chosen.entries())
    features.set(featuresOf(sample), place * scratch.length);
  return { features, weights: chosen.map(({ weight }) => weight) };
}
