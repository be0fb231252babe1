import { sum } from "../../math/arrays.js";
import { hermitianEigenvalues } from "../../math/hermitian.js";
import type { ChannelModel } from "../channels/model.js";
import { detectionGroups, estimateNanoseconds } from "../detectors/groups.js";
import { interferes } from "../linear/model.js";
import { Boundaries, dualMatrices } from "./boundaries.js";
import { CodewordSource, codewordSampler, type LinearScheme } from "./codewords.js";
import { crossGram } from "./gram.js";
import { PairwiseErrors, tableSize } from "./pairwise.js";
import type { ImportanceOffer } from "./sampler.js";
import { singularChannels } from "./singular.js";
import { whyUntiltable } from "./tilt.js";

/** Admits eight symbols of QPSK that are all decided together. An entry takes a byte. */
const MOST_DIFFERENCES = 25e6;
const MOST_SETUP_NANOSECONDS = 2e10;

/** Whether the detector makes ML's errors, as any does where each component arrives by itself. */
function errsAsMl({ scheme: { model, detector }, matrices }: CodewordSource): boolean {
  if (detector === "ml") return true;
  const components = model.units.flatMap((unit) => unit.components);
  if (components.some((a) => components.some((b) => a < b && interferes(model, a, b)))) return false;
  // A linear detector gives the two axes of a symbol the same say, which is right only where they fade alike.
  const fadesAlike = model.units.every((unit) => {
    const [first, second = first] = unit.components.map((a) => crossGram(matrices[a], matrices[a]));
    return first.every((value, i) => Math.abs(value - second[i]) < 1e-6);
  });
  return detector === "decoupled" || fadesAlike;
}

/** Whether the channel matrix can be inverted, unless its fades are unlucky. */
function hasFullRank({ antennas, transmit, receive }: ChannelModel): boolean {
  return [transmit, receive].every((correlation) => hermitianEigenvalues(correlation)[antennas - 1] > 1e-6);
}

/**
 * The importance sampler of a linear code. There is one only where it reaches every way of erring: one
 * that missed the commonest would give a narrow interval around a rate that is too low.
 */
export function linearImportance(scheme: LinearScheme): ImportanceOffer {
  const { model, channel, detector, words } = scheme;
  const why = whyUntiltable(channel);
  if (why) return why;
  const source = new CodewordSource(scheme);
  const { antennas, receivers } = channel;
  const entries = (model.outputs / receivers) * antennas;
  const drawing = 100 + 25 * (model.fades + model.outputs + model.units.length) + 4 * model.fades * antennas;
  const perFrame = words * (drawing + estimateNanoseconds(model, detectionGroups(model, detector), false));

  if (errsAsMl(source)) {
    const size = tableSize(source);
    const setupNanoseconds = size * (source.tilt.nanoseconds + 3 * source.tilt.width ** 2);
    if (size > MOST_DIFFERENCES || setupNanoseconds > MOST_SETUP_NANOSECONDS)
      return `the ${size.toPrecision(2)} differences between codewords are too many to weigh`;
    let errors: PairwiseErrors | undefined;
    const aiming = 300 + 2 * source.tilt.nanoseconds + entries * (6 * receivers + 2 * model.units.length);
    return codewordSampler(
      source,
      (noiseVariance) => {
        errors ??= new PairwiseErrors(source);
        return errors.at(noiseVariance);
      },
      { nanosecondsPerFrame: perFrame + aiming, setupNanoseconds },
    );
  }

  if (detector === "decoupled")
    return "the decoupled detector leaves interference, so its errors have a floor";
  const isRayleigh = channel.kind === "gaussian" && source.tilt.width === antennas;
  const isFullRate = model.units.flatMap((unit) => unit.components).length === 2 * entries;
  const duals = isRayleigh && isFullRate && hasFullRank(channel) ? dualMatrices(source) : undefined;
  if (!duals)
    return "a linear detector has it only for orthogonal codes, and for full-rate ones in Rayleigh fading";
  const boundaries = new Boundaries(source, duals);
  const neighbours = sum(model.units.map(({ points }) => points.length - 1));
  return codewordSampler(source, (noiseVariance) => singularChannels(source, boundaries, noiseVariance), {
    nanosecondsPerFrame:
      perFrame + 1500 + 40 * receivers * antennas ** 3 + neighbours * (300 + 12 * entries * receivers),
    setupNanoseconds: 0,
  });
}
