import { range } from "../../math/arrays.js";
import { channelModel } from "../channels/model.js";
import type { Unit } from "../constellation.js";
import type { LinearDetector } from "../detectors/groups.js";
import { buildModel, type Path } from "../linear/model.js";
import type { Link, LinkOptions } from "../link.js";
import type { Modem } from "../modem-contract.js";
import { linearImportance } from "./linear.js";
import { modemImportance } from "./modem.js";
import type { ImportanceOffer } from "./sampler.js";

/** A linear code for one antenna, with what its modem was made from. */
export interface SpreadCode {
  readonly modem: Modem;
  readonly units: readonly Unit[];
  readonly paths: readonly Omit<Path, "fade">[];
  readonly detector: LinearDetector;
}

/**
 * In independent fading, such a code is a diagonal space-time code with an antenna for each channel use.
 * Aiming at its pairwise errors is far more precise than fading uses at random, where it can be done.
 */
export function spreadImportance(link: Link, code: SpreadCode, options: LinkOptions): ImportanceOffer {
  const { modem, units, paths, detector } = code;
  const general = modemImportance(link, modem, options);
  if (detector !== "ml" || typeof general === "string") return general;
  const channel = channelModel({ ...options, txCorrelation: undefined }, modem.uses);
  const size = modem.uses * channel.receivers;
  const toEach = range(channel.receivers).flatMap((receiver) =>
    paths.map((path) => {
      const output = receiver * modem.uses + path.output;
      return { ...path, output, fade: output };
    }),
  );
  const model = buildModel(size, size, units, toEach);
  const aimed = linearImportance({ model, channel, detector, words: link.bitsPerFrame / modem.bits });
  return typeof aimed === "string" ? general : aimed;
}
