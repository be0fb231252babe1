import { channelModel } from "../channels/model.js";
import { parseChannel } from "../channels/named.js";
import type { Link, LinkOptions } from "../link.js";
import type { Modem } from "../modem-contract.js";
import { CodebookErrors } from "./codebook.js";
import { fadedUses } from "./faded-uses.js";
import type { ImportanceOffer } from "./sampler.js";
import { whyUntiltable } from "./tilt.js";
import { modemSampler } from "./uses.js";

/** Each frame weighs every codeword, which at this size takes under a millisecond. */
const MOST_LISTED_BITS = 16;

/** The importance sampler of a code for one antenna, with any detector. */
export function modemImportance(link: Link, modem: Modem, options: LinkOptions): ImportanceOffer {
  if (!parseChannel(options.channel).fading) return "its channel uses do not fade independently";
  const channel = channelModel(options, 1);
  const why = whyUntiltable(channel);
  if (why) return why;
  const { bits, uses } = modem;
  if (!modem.isMl || bits > MOST_LISTED_BITS)
    return modemSampler(
      link,
      modem,
      channel,
      (noiseVariance) => fadedUses(channel, uses, noiseVariance),
      150 * uses,
    );
  let errors: CodebookErrors | undefined;
  return modemSampler(
    link,
    modem,
    channel,
    (noiseVariance) => {
      errors ??= new CodebookErrors(modem, channel);
      return errors.at(noiseVariance);
    },
    uses * (200 + 3 * 2 ** bits),
  );
}
