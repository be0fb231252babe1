import { createBurst } from "../channels/channel.js";
import { channelModel } from "../channels/model.js";
import { parseChannel } from "../channels/named.js";
import { drawBits } from "../kernels/draws.js";
import type { Link, LinkOptions } from "../link.js";
import type { Modem } from "../modem-contract.js";
import { type Depth, fadeDepths } from "./deep-fades.js";
import { Draws } from "./draws.js";
import { squaredLength } from "./gram.js";
import { type ImportanceOffer, TRUE_SHARE } from "./sampler.js";
import { whyUntiltable } from "./tilt.js";

/**
 * The density of a codeword's fades and noise under `fadedUsesImportance`, over the true one. `powers` and
 * `noises` hold each use's gain and normalised noise, squared.
 */
function ratioOf(
  depths: readonly Depth[],
  loudness: number,
  powers: Float64Array,
  noises: Float64Array,
): number {
  const uses = powers.length;
  const ratios = new Float64Array(uses);
  let total = 0;
  for (const { strength, logMass } of depths) {
    for (let use = 0; use < uses; use++)
      ratios[use] = Math.exp((1 - 1 / loudness) * noises[use] - strength * powers[use] - logMass) / loudness;
    for (let faded = 1; faded <= uses; faded++) {
      let product = 1;
      for (let use = 0; use < uses; use++) product *= 1 + (faded / uses) * (ratios[use] - 1);
      total += product;
    }
  }
  return total / depths.length / uses;
}

/**
 * The sampler of a code for one antenna, with any detector. In one codeword of each frame, a random set of
 * channel uses fades to a random depth and gets louder noise. Every set can be drawn, so it needs to know
 * nothing of the code.
 */
export function fadedUsesImportance(link: Link, modem: Modem, options: LinkOptions): ImportanceOffer {
  if (!parseChannel(options.channel).fading) return "its channel uses do not fade independently";
  const channel = channelModel(options, 1);
  const why = whyUntiltable(channel);
  if (why) return why;
  const { framesAtOnce, bitsPerFrame } = link;
  const { uses } = modem;
  const words = bitsPerFrame / modem.bits;
  // At an error, a faded use's noise has about one unit of power more for each order of its diversity.
  const loudness = 1 + channel.receivers * (channel.m ?? 1);
  return {
    framesAtOnce,
    nanosecondsPerFrame: link.nanosecondsPerFrame + words * uses * (40 + 30 * channel.receivers) + 100 * uses,
    setupNanoseconds: 0,
    send(frames, noiseVariance, random, count) {
      const depths = fadeDepths(channel, noiseVariance, uses);
      const draws = new Draws(channel, random);
      const burst = createBurst(framesAtOnce * words * uses);
      const { sent, gains, received } = burst;
      const [bits, decided] = [0, 1].map(() => new Uint8Array(framesAtOnce * bitsPerFrame));
      const [powers, noises] = [0, 1].map(() => new Float64Array(sent.re.length));
      const aimed = new Int32Array(framesAtOnce);
      const own = new Float64Array(2 * channel.receivers);
      const noise = new Float64Array(2);

      /** After maximum-ratio combining, a use has a real gain and one noise. */
      function passUse(at: number, depth: Depth | undefined): void {
        if (depth) depth.tilt.draw(own, draws);
        else depths[0].tilt.drawTrue(own, draws);
        draws.gaussian.fill(noise, 1, depth ? Math.sqrt(loudness) : 1);
        powers[at] = squaredLength(own);
        noises[at] = squaredLength(noise);
        const spread = Math.sqrt(
          noiseVariance + channel.estimationError * (sent.re[at] ** 2 + sent.im[at] ** 2),
        );
        gains.re[at] = Math.sqrt(powers[at]);
        received.re[at] = gains.re[at] * sent.re[at] + spread * noise[0];
        received.im[at] = gains.re[at] * sent.im[at] + spread * noise[1];
      }

      /** Only a wrong codeword answers for the frame's errors, so the right ones need no density. */
      function countFrame(frame: number): void {
        let errors = 0;
        let ratio = 0;
        for (let word = frame * words; word < (frame + 1) * words; word++) {
          let wrong = 0;
          for (let bit = word * modem.bits; bit < (word + 1) * modem.bits; bit++)
            wrong += bits[bit] ^ decided[bit];
          if (wrong === 0 && word === aimed[frame]) return;
          if (wrong === 0) continue;
          const [from, to] = [word * uses, (word + 1) * uses];
          errors += wrong;
          ratio += ratioOf(depths, loudness, powers.subarray(from, to), noises.subarray(from, to));
        }
        if (errors > 0) count(errors, 1 / (TRUE_SHARE + ((1 - TRUE_SHARE) * ratio) / words));
      }

      for (let left = frames; left > 0; left -= framesAtOnce) {
        drawBits(bits, random);
        modem.modulate(bits, sent);
        for (let frame = 0; frame < framesAtOnce; frame++) {
          aimed[frame] = random.uniform() < TRUE_SHARE ? -1 : frame * words + random.below(words);
          const depth = depths[random.below(depths.length)];
          const share = (1 + random.below(uses)) / uses;
          for (let at = frame * words * uses; at < (frame + 1) * words * uses; at++)
            passUse(
              at,
              Math.floor(at / uses) === aimed[frame] && random.uniform() < share ? depth : undefined,
            );
        }
        modem.detect(burst, noiseVariance + channel.estimationError, decided);
        for (let frame = 0; frame < Math.min(left, framesAtOnce); frame++) countFrame(frame);
      }
    },
  };
}
