import { InputError, withErrorPath } from "../../common/errors.js";
import { range } from "../../math/arrays.js";
import { type Complex, scaled } from "../../math/complex.js";
import type { Random } from "../../math/random.js";
import { createSignal, gaussianSource, type Signal } from "../kernels/draws.js";
import type { ChannelSummary, LinkOptions } from "../link.js";
import { type Burst, type Channel, independentChannel } from "./channel.js";
import { correlationMatrix, factorOf } from "./correlation.js";
import { drawChannels } from "./fading-rows.js";
import { type ChannelModel, channelModel, channelSummary } from "./model.js";
import { parseChannel } from "./named.js";

/** The channel of a design with one transmit antenna, as it is after the receive antennas are combined. */
export interface CombinedChannel extends Pick<Channel, "gridUses" | "nanosecondsPerUse" | "pass"> {
  readonly summary: ChannelSummary;
  /** The variance that a detector meets is N₀ and this. */
  readonly estimationError: number;
}

/** The gains that the receiver knows at each antenna, and what arrives through them, without noise. */
type KnownPaths = (sent: Signal, frameUses: number, random: Random) => Burst[];

function branchOf(sent: Signal): Burst {
  return { sent, gains: createSignal(sent.re.length), received: createSignal(sent.re.length) };
}

/** out += weight · signal. */
function addWeighted(out: Signal, [a, b]: Complex, { re, im }: Signal): void {
  if (a === 0 && b === 0) return;
  for (let i = 0; i < re.length; i++) {
    out.re[i] += a * re[i] - b * im[i];
    out.im[i] += a * im[i] + b * re[i];
  }
}

/** Maximum-ratio combining, which loses nothing where the noise is white. */
function combine({ gains, received }: Burst, receivers: number, branchAt: (antenna: number) => Burst): void {
  const { length } = gains.re;
  for (const values of [gains.re, gains.im, received.re, received.im]) values.fill(0);
  for (let antenna = 0; antenna < receivers; antenna++) {
    const { gains: h, received: y } = branchAt(antenna);
    for (let i = 0; i < length; i++) {
      gains.re[i] += h.re[i] ** 2 + h.im[i] ** 2;
      received.re[i] += h.re[i] * y.re[i] + h.im[i] * y.im[i];
      received.im[i] += h.re[i] * y.im[i] - h.im[i] * y.re[i];
    }
  }
  for (let i = 0; i < length; i++) {
    gains.re[i] = Math.sqrt(gains.re[i]);
    received.re[i] /= gains.re[i] || 1;
    received.im[i] /= gains.re[i] || 1;
  }
}

function independentPass(channel: Channel, receivers: number): Channel["pass"] {
  if (receivers === 1) return channel.pass;
  return (burst, frameUses, noiseVariance, random) => {
    const branch = branchOf(burst.sent);
    combine(burst, receivers, () => {
      channel.pass(branch, frameUses, noiseVariance, random);
      return branch;
    });
  };
}

/** Each use has a matrix of its own. */
function modelPaths(model: ChannelModel): KnownPaths {
  const { receivers } = model;
  return (sent, _frameUses, random) => {
    const { re, im } = drawChannels(model, sent.re.length, random);
    return range(receivers).map((antenna) => {
      const branch = branchOf(sent);
      const { gains, received } = branch;
      for (let i = 0, at = antenna; at < re.length; i++, at += receivers) {
        gains.re[i] = re[at];
        gains.im[i] = im[at];
        received.re[i] = re[at] * sent.re[i] - im[at] * sent.im[i];
        received.im[i] = re[at] * sent.im[i] + im[at] * sent.re[i];
      }
      return branch;
    });
  };
}

/** A channel is linear, so mixing independent copies correlates the antennas and keeps each one's grid. */
function gridPaths(channel: Channel, summary: ChannelSummary): KnownPaths {
  const { rxCorrelation, receivers, estimationError = 0 } = summary;
  const factor = withErrorPath(["rxCorrelation"], () =>
    factorOf(correlationMatrix(rxCorrelation, receivers, "receive")),
  );
  return (sent, frameUses, random) => {
    const copies = factor.map(() => branchOf(sent));
    for (const copy of copies) channel.pass(copy, frameUses, 0, random);
    return factor.map((row) => {
      const branch = branchOf(sent);
      for (const [k, entry] of row.entries()) {
        const weight = scaled(entry, Math.sqrt(1 - estimationError));
        addWeighted(branch.gains, weight, copies[k].gains);
        addWeighted(branch.received, weight, copies[k].received);
      }
      return branch;
    });
  };
}

/** The estimate's error is one more channel, `unknown`, which carries √v times the signal and adds the noise. */
function shapedPass(known: KnownPaths, unknown: Channel, estimationError: number): Channel["pass"] {
  return (burst, frameUses, noiseVariance, random) => {
    const branches = known(burst.sent, frameUses, random);
    const stray = branchOf(createSignal(burst.sent.re.length));
    addWeighted(stray.sent, [Math.sqrt(estimationError), 0], burst.sent);
    combine(burst, branches.length, (antenna) => {
      unknown.pass(stray, frameUses, noiseVariance, random);
      addWeighted(branches[antenna].received, [1, 0], stray.received);
      return branches[antenna];
    });
  };
}

export function combinedChannel(options: LinkOptions): CombinedChannel {
  if (options.txCorrelation)
    throw new InputError("does not apply: this design has one transmit antenna", ["txCorrelation"]);
  const channel = parseChannel(options.channel);
  const summary = channelSummary(channel, options);
  const { receivers, rxCorrelation, estimationError = 0, samples } = summary;
  const { gridUses, nanosecondsPerUse: each } = channel;
  const common = { summary, estimationError, gridUses };
  if (!rxCorrelation && !estimationError && !samples) {
    const nanosecondsPerUse = receivers === 1 ? each : (each + 4) * receivers;
    return { ...common, nanosecondsPerUse, pass: independentPass(channel, receivers) };
  }
  const [known, unknown] = channel.fading
    ? [modelPaths(channelModel(options, 1)), independentChannel("rayleigh", gaussianSource(1), {})]
    : [gridPaths(channel, summary), channel];
  return {
    ...common,
    nanosecondsPerUse: (2 * each + 10 + 2 * receivers) * receivers,
    pass: shapedPass(known, unknown, estimationError),
  };
}
