import { readBits } from "../../math/bits.js";
import { createBurst } from "../channels/channel.js";
import type { ChannelModel } from "../channels/model.js";
import { drawBits } from "../kernels/draws.js";
import type { Link } from "../link.js";
import type { Modem } from "../modem-contract.js";
import { Draws } from "./draws.js";
import { squaredLength } from "./gram.js";
import { type ImportanceSampler, TRUE_SHARE } from "./sampler.js";
import { FadeTilt } from "./tilt.js";

/** The channel uses of some codewords for one antenna. After maximum-ratio combining, each has a real gain. */
export class Uses {
  /** The square of each gain. */
  readonly powers: Float64Array;
  /** Each use's noise over its standard deviation, as its real and then its imaginary part. */
  readonly noises: Float64Array;
  /** Of that noise, which includes what was sent through the estimation error. */
  readonly deviations: Float64Array;
  private readonly untilted: FadeTilt;
  private readonly gains: Float64Array;
  private readonly noise = new Float64Array(2);

  constructor(
    count: number,
    channel: ChannelModel,
    readonly draws: Draws,
  ) {
    this.powers = new Float64Array(count);
    this.noises = new Float64Array(2 * count);
    this.deviations = new Float64Array(count);
    this.untilted = new FadeTilt(channel);
    this.gains = new Float64Array(2 * channel.receivers);
  }

  /** Draws one use, by default as the link would. `loudness` multiplies the power of its noise. */
  draw(at: number, tilt?: FadeTilt, loudness = 1): void {
    if (tilt) tilt.draw(this.gains, this.draws);
    else this.untilted.drawTrue(this.gains, this.draws);
    this.powers[at] = squaredLength(this.gains);
    this.draws.gaussian.fill(this.noise, 1, Math.sqrt(loudness));
    this.noises[2 * at] = this.noise[0];
    this.noises[2 * at + 1] = this.noise[1];
  }
}

/** A way to draw a codeword's uses, from the one at `first`, so that it is likely to be wrong. Words go by their bits. */
export interface UsesProposal {
  /** Returns the decision that it aimed at, if it had one. It then answers for no other. */
  draw(uses: Uses, first: number, sent: number): number | undefined;
  /** The density of the aims that answer for this wrong decision, over the true density. */
  ratio(uses: Uses, first: number, sent: number, decided: number): number;
}

/** As `codewordSampler`, for a modem in independent fading. `aiming` is the proposal's time for a codeword. */
export function modemSampler(
  link: Link,
  modem: Modem,
  channel: ChannelModel,
  propose: (noiseVariance: number) => UsesProposal,
  aiming: number,
): ImportanceSampler {
  const { framesAtOnce, bitsPerFrame } = link;
  const words = bitsPerFrame / modem.bits;
  const wordAt = (bits: Uint8Array, word: number): number => readBits(bits, word * modem.bits, modem.bits);
  return {
    framesAtOnce,
    nanosecondsPerFrame:
      link.nanosecondsPerFrame + words * modem.uses * (60 + 40 * channel.receivers) + aiming,
    setupNanoseconds: 0,
    send(frames, noiseVariance, random, count) {
      const proposal = propose(noiseVariance);
      const burst = createBurst(framesAtOnce * words * modem.uses);
      const { sent, gains, received } = burst;
      const uses = new Uses(sent.re.length, channel, new Draws(channel, random));
      const [bits, decided] = [0, 1].map(() => new Uint8Array(framesAtOnce * bitsPerFrame));
      const aims = new Map<number, number | undefined>();

      function drawFrame(frame: number): void {
        const aimed = random.uniform() < TRUE_SHARE ? -1 : frame * words + random.below(words);
        for (let word = frame * words; word < (frame + 1) * words; word++) {
          const first = word * modem.uses;
          if (word === aimed) aims.set(word, proposal.draw(uses, first, wordAt(bits, word)));
          else for (let at = first; at < first + modem.uses; at++) uses.draw(at);
        }
      }

      function countFrame(frame: number): void {
        let errors = 0;
        let ratio = 0;
        for (let word = frame * words; word < (frame + 1) * words; word++) {
          let wrong = 0;
          for (let bit = word * modem.bits; bit < (word + 1) * modem.bits; bit++)
            wrong += bits[bit] ^ decided[bit];
          const aim = aims.get(word);
          if (aims.has(word) && (wrong === 0 || (aim !== undefined && aim !== wordAt(decided, word)))) return;
          if (wrong > 0)
            ratio += proposal.ratio(uses, word * modem.uses, wordAt(bits, word), wordAt(decided, word));
          errors += wrong;
        }
        if (errors > 0) count(errors, 1 / (TRUE_SHARE + ((1 - TRUE_SHARE) * ratio) / words));
      }

      for (let left = frames; left > 0; left -= framesAtOnce) {
        const { powers, noises, deviations } = uses;
        drawBits(bits, random);
        modem.modulate(bits, sent);
        for (let at = 0; at < powers.length; at++)
          deviations[at] = Math.sqrt(
            noiseVariance + channel.estimationError * (sent.re[at] ** 2 + sent.im[at] ** 2),
          );
        aims.clear();
        for (let frame = 0; frame < framesAtOnce; frame++) drawFrame(frame);
        for (let at = 0; at < powers.length; at++) {
          gains.re[at] = Math.sqrt(powers[at]);
          received.re[at] = gains.re[at] * sent.re[at] + deviations[at] * noises[2 * at];
          received.im[at] = gains.re[at] * sent.im[at] + deviations[at] * noises[2 * at + 1];
        }
        modem.detect(burst, noiseVariance + channel.estimationError, decided);
        for (let frame = 0; frame < Math.min(left, framesAtOnce); frame++) countFrame(frame);
      }
    },
  };
}
