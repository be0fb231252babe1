import type { z } from "zod";
import { InputError } from "../common/errors.js";
import { splitSpec } from "../common/parameters.js";
import { numberIn, section, text, wholeNumber } from "../common/schema.js";
import { correlationSchema } from "./channels/correlation.js";
import { CHANNEL_FEATURES, estimationErrorSchema } from "./channels/model.js";
import { MOST_FRAME_USES } from "./channels/named.js";
import { modulationSchema } from "./constellation.js";
import type { Link, LinkOptions } from "./link.js";

export const linkOptionShape = {
  channel: text.optional(),
  modulation: modulationSchema.optional(),
  rotation: numberIn(-360, 360).optional(),
  detector: text.optional(),
  receivers: wholeNumber(1, 64).optional(),
  outer: text.optional(),
  frameLength: wholeNumber(1, MOST_FRAME_USES).optional(),
  txCorrelation: correlationSchema.optional(),
  rxCorrelation: correlationSchema.optional(),
  estimationError: estimationErrorSchema.optional(),
} satisfies Record<keyof LinkOptions, z.ZodType>;

export const linkOptionsSchema: z.ZodType<LinkOptions> = section(linkOptionShape);

/** The kernels work in single precision, which leaves too little margin above 60 dB. */
export const decibelSchema: z.ZodNumber = numberIn(-60, 60);

/** The link's own options among others. */
export function pickLinkOptions(options: LinkOptions): LinkOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => key in linkOptionShape && value !== undefined),
  );
}

/** An option that a link cannot honour is refused, so that no curve is other than it was asked for. */
export function refuseOptions(
  options: LinkOptions,
  keys: readonly (keyof LinkOptions)[],
  reason: string,
): void {
  const key = keys.find((name) => options[name] !== undefined);
  if (key) throw new InputError(`does not apply: ${reason}`, [key]);
}

/** Returns the link, unless the options ask for something that it does not say it honours. */
export function requireHonoured(link: Link, options: LinkOptions): Link {
  const channel = splitSpec(options.channel ?? "")[0].toLowerCase();
  for (const feature of CHANNEL_FEATURES.filter((name) => !link.honours?.includes(name))) {
    const isChannel = feature === "rician" || feature === "file";
    if (isChannel ? channel === feature : options[feature]) {
      throw new InputError(`does not apply: this kind's link does not list ${feature} under "honours"`, [
        isChannel ? "channel" : feature,
      ]);
    }
  }
  return link;
}
