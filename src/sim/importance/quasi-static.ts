import type { Random } from "../../math/random.js";
import type { ChannelModel } from "../channels/model.js";
import { createSignal, type Signal } from "../kernels/draws.js";
import type { Link } from "../link.js";
import { fadeDepths } from "./deep-fades.js";
import { Draws } from "./draws.js";
import { squaredLength } from "./gram.js";
import { type ImportanceOffer, TRUE_SHARE } from "./sampler.js";
import { whyUntiltable } from "./tilt.js";

/**
 * Sends `framesAtOnce` frames through known gains, at [(frame · receivers + r) · antennas + i], and gives
 * the bit errors of each.
 */
export type FramePass = (gains: Signal, noiseVariance: number, random: Random) => Int32Array;

/**
 * The sampler of a link whose frame has one channel matrix, and which errs only where all of that matrix
 * is weak. A long frame needs no help with its noise: somewhere in it, the noise is large.
 */
export function quasiStaticImportance(link: Link, channel: ChannelModel, pass: FramePass): ImportanceOffer {
  const why = whyUntiltable(channel);
  if (why) return why;
  const { framesAtOnce } = link;
  const entries = channel.antennas * channel.receivers;
  return {
    framesAtOnce,
    nanosecondsPerFrame: link.nanosecondsPerFrame + 200 + 50 * entries,
    setupNanoseconds: 0,
    send(frames, noiseVariance, random, count) {
      const depths = fadeDepths(channel, noiseVariance, 1);
      const draws = new Draws(channel, random);
      const gains = createSignal(framesAtOnce * entries);
      const own = new Float64Array(2 * entries);
      const powers = new Float64Array(framesAtOnce);
      for (let left = frames; left > 0; left -= framesAtOnce) {
        for (let frame = 0; frame < framesAtOnce; frame++) {
          if (random.uniform() < TRUE_SHARE) depths[0].tilt.drawTrue(own, draws);
          else depths[random.below(depths.length)].tilt.draw(own, draws);
          powers[frame] = squaredLength(own);
          for (let i = 0; i < entries; i++) {
            gains.re[frame * entries + i] = own[2 * i];
            gains.im[frame * entries + i] = own[2 * i + 1];
          }
        }
        const errors = pass(gains, noiseVariance, random);
        for (let frame = 0; frame < Math.min(left, framesAtOnce); frame++) {
          if (errors[frame] === 0) continue;
          let ratio = 0;
          for (const { strength, logMass } of depths) ratio += Math.exp(-strength * powers[frame] - logMass);
          count(errors[frame], 1 / (TRUE_SHARE + ((1 - TRUE_SHARE) * ratio) / depths.length));
        }
      }
    },
  };
}
