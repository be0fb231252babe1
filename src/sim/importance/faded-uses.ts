import type { ChannelModel } from "../channels/model.js";
import { fadeDepths } from "./deep-fades.js";
import type { UsesProposal } from "./uses.js";

/**
 * Fades a random set of a codeword's `length` uses to a random depth, and makes their noise louder. Every
 * set can be drawn, so it needs to know nothing of the code or its detector.
 */
export function fadedUses(channel: ChannelModel, length: number, noiseVariance: number): UsesProposal {
  const depths = fadeDepths(channel, noiseVariance, length);
  // At an error, a faded use's noise has about one unit of power more for each order of its diversity.
  const loudness = 1 + channel.receivers * (channel.m ?? 1);
  const ratios = new Float64Array(length);
  return {
    draw(uses, first) {
      const { random } = uses.draws;
      const { tilt } = depths[random.below(depths.length)];
      const share = (1 + random.below(length)) / length;
      for (let at = first; at < first + length; at++) {
        if (random.uniform() < share) uses.draw(at, tilt, loudness);
        else uses.draw(at);
      }
      return undefined;
    },

    ratio({ powers, noises }, first) {
      let total = 0;
      for (const { strength, logMass } of depths) {
        for (let use = 0, at = first; use < length; use++, at++) {
          const noise = noises[2 * at] ** 2 + noises[2 * at + 1] ** 2;
          ratios[use] = Math.exp((1 - 1 / loudness) * noise - strength * powers[at] - logMass) / loudness;
        }
        for (let faded = 1; faded <= length; faded++) {
          let product = 1;
          for (let use = 0; use < length; use++)
            product *= 1 - faded / length + (faded / length) * ratios[use];
          total += product;
        }
      }
      return total / depths.length / length;
    },
  };
}
