import { InputError, withErrorPath } from "../../common/errors.js";
import { readParameters, splitSpec } from "../../common/parameters.js";
import { oneOf, section, wholeNumber } from "../../common/schema.js";
import { chooseName } from "../../common/spelling.js";
import { Random } from "../../math/random.js";
import { drawBits } from "../kernels/draws.js";
import { LANES } from "../kernels/workspace.js";
import type { Link, SoftChannel } from "../link.js";
import { TurboCode, type TurboSettings } from "./turbo.js";

const turboSchema = section({
  k: wholeNumber(40, 5114).default(4500),
  rate: oneOf("rate", ["1/3", "1/2"]).default("1/3"),
  decoder: oneOf("decoder", ["log-map", "max-log"]).default("log-map"),
  iterations: wholeNumber(1, 100).default(14),
});

/** Reads `umts-turbo` or `umts-turbo:k=4500,rate=1/2,decoder=max-log,iterations=8`. */
export function parseTurbo(spec: string): TurboSettings {
  const [name, parameters] = splitSpec(spec);
  chooseName("outer code", name, ["umts-turbo"]);
  return readParameters(turboSchema, parameters);
}

/** Information bits for each bit that an inner code with codewords of `bits` bits carries. */
export function outerRate(outer: string | undefined, bits: number): number {
  if (outer === undefined) return 1;
  const settings = withErrorPath(["outer"], () => parseTurbo(outer));
  return settings.k / (bits * Math.ceil(new TurboCode(settings).sent.length / bits));
}

/** What an outer code's bits pass through, and the information bits for each of them. */
export interface CodedChannel {
  readonly channel: SoftChannel;
  readonly codeRate: number;
}

const codedChannels = new WeakMap<Link, CodedChannel>();

/** For a link that `turboLink` made. */
export function codedChannelOf(link: Link): CodedChannel | undefined {
  return codedChannels.get(link);
}

/**
 * The turbo code in front of a link's soft output, through a fixed pseudo-random channel interleaver.
 * Random bits fill the last inner codeword. They and the tails count towards Eb.
 */
export function turboLink(inner: Link, settings: TurboSettings): Link {
  if (!inner.soft) throw new InputError("this link has no soft output, which an outer code needs", ["outer"]);
  const channel = inner.soft();
  const code = new TurboCode(settings);
  const { k, rate, decoder, iterations } = settings;
  const order = Random.fromSeed(0, "channel interleaver").shuffle(code.sent.slice());
  const padded = Math.ceil(order.length / channel.blockBits) * channel.blockBits;
  const codewords = new Uint8Array(code.positions);
  const bits = new Uint8Array(padded);
  const llrs = new Float32Array(padded);
  const errors = new Int32Array(LANES);

  function sendLane(lane: number, noiseVariance: number, random: Random): void {
    for (let i = 0; i < order.length; i++) bits[i] = (codewords[order[i]] >> lane) & 1;
    drawBits(bits.subarray(order.length), random);
    channel.pass(bits, llrs, noiseVariance, random);
    const received = code.channelLlrs();
    for (let i = 0; i < order.length; i++) received[LANES * order[i] + lane] = llrs[i];
  }

  const link: Link = {
    summary: {
      ...inner.summary,
      outer: `umts-turbo:k=${k},rate=${rate},decoder=${decoder},iterations=${iterations}`,
    },
    bitsPerFrame: k,
    bitsPerChannelUse: (inner.bitsPerChannelUse * k) / padded,
    framesAtOnce: LANES,
    nanosecondsPerFrame:
      padded * (5 + channel.nanosecondsPerBit) + k * iterations * (decoder === "log-map" ? 20 : 5),

    send(frames, noiseVariance, random, counter) {
      for (let left = frames; left > 0; left -= LANES) {
        // Bit i of each byte belongs to the frame in lane i, so one pass encodes all four.
        for (let i = 0; i < k; i++) codewords[i] = random.int32();
        code.encode(codewords);
        for (let lane = 0; lane < LANES; lane++) sendLane(lane, noiseVariance, random);
        const posterior = code.decode();
        for (let lane = 0; lane < LANES; lane++) {
          let wrong = 0;
          for (let i = 0; i < k; i++)
            wrong += Number(posterior[LANES * i + lane] < 0) ^ ((codewords[i] >> lane) & 1);
          errors[lane] = wrong;
        }
        counter.frames(errors.subarray(0, left));
      }
    },
  };
  codedChannels.set(link, { channel, codeRate: k / order.length });
  return link;
}
