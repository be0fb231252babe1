import { setImmediate } from "node:timers/promises";
import { sha256 } from "../../common/codec.js";
import { Random } from "../../math/random.js";
import { decibels } from "../../math/statistics.js";
import { parseChannel } from "../../sim/channels/named.js";
import type { Entrant, InnerLink, Probe, ProbeRequest } from "../../sim/comparison/probe.js";
import { importanceOf } from "../../sim/importance/sampler.js";
import { measureInformation, wholeRuns } from "../../sim/outer/information.js";
import { codedChannelOf } from "../../sim/outer/turbo-link.js";
import { type Context, unlessAborted } from "../context.js";
import type { PreparedLink } from "../simulation/curves.js";
import {
  countingNanoseconds,
  type Measurement,
  type Sampling,
  startMeasurement,
} from "../simulation/measurement.js";

export interface SamplingPlan {
  readonly seed: number;
  /** Keeps the numbers of a validation and of a comparison apart. */
  readonly stream: string;
  readonly maxWork: number;
  /** For each point. */
  readonly maxFrames?: number;
}

/** Below this many seconds of counting, the pilots that choose a sampler would take longer. */
const QUICK_COUNT = 0.03;
/** An importance sampler is set up anew for each span of this many dB. */
const SETUP_SPAN = 3;
/** One setup may take this share of all the work. */
const SETUP_SHARE = 1 / 16;
/** For drawing a bit and counting its LLR. */
const BIT_NANOSECONDS = 10;

/** `overheadSeconds` is the work before its first frame, and `scale` the true work of a frame over that which sizes its batches. */
function asProbe(
  measurement: Measurement,
  overheadSeconds: number,
  scale: number,
  mostFrames: number,
): Probe {
  return {
    sampling: measurement.sampling,
    overheadSeconds,
    get frames() {
      return measurement.frames;
    },
    get workSeconds() {
      return scale * measurement.workSeconds;
    },
    extend: ({ errors, maxFrames = mostFrames, workSeconds = Infinity }) =>
      measurement.extend({
        errors,
        maxFrames: Math.min(maxFrames, mostFrames),
        workSeconds: workSeconds / scale,
      }),
    estimate: (measure) => measurement.estimate(measure),
    batchRates: (measure) => measurement.batchRates(measure),
    point: () => measurement.point(),
  };
}

/** A few thousand codewords are not worth handing out, so it runs on this thread. */
function innerLinkOf(context: Context, { link, options }: PreparedLink, seed: number): InnerLink | undefined {
  const coded = codedChannelOf(link);
  // Where one fade lasts for much of a frame, the bad frames set the error rate, and not the mean.
  if (!coded || !parseChannel(options.channel).fading) return undefined;
  const { channel, codeRate } = coded;
  const nanosecondsPerBit = channel.nanosecondsPerBit + BIT_NANOSECONDS;
  return {
    codeRate,
    nanosecondsPerBit,
    async information(ebn0Db, bits) {
      // An interruption is heard only between turns of the event loop.
      await unlessAborted(setImmediate(), context.signal);
      const noiseVariance = 10 ** (-ebn0Db / 10) / link.bitsPerChannelUse;
      return {
        ...measureInformation(channel, bits, noiseVariance, Random.fromSeed(seed, "information")),
        workSeconds: (wholeRuns(channel, bits) * nanosecondsPerBit) / 1e9,
      };
    },
  };
}

/** A link whose points are simulated by the workers, with importance sampling where that saves work. */
export function simulatedEntrant(
  context: Context,
  prepared: PreparedLink,
  role: string,
  plan: SamplingPlan,
): Entrant {
  const { link } = prepared;
  const nanosecondsPerFrame = countingNanoseconds(link);
  const { seed, maxWork, maxFrames = Number.MAX_SAFE_INTEGER } = plan;
  const spansSetUp = new Set<number>();
  let weightedFrom = Infinity;

  async function open({ ebn0Db, stream, expectedFrames, pairedFrames }: ProbeRequest): Promise<Probe> {
    const counting = (expectedFrames * nanosecondsPerFrame) / 1e9;
    const sampler = pairedFrames || counting < QUICK_COUNT ? "" : importanceOf(link);
    const span = Math.round((ebn0Db + decibels(link.bitsPerChannelUse)) / SETUP_SPAN);
    const setup = typeof sampler === "string" || spansSetUp.has(span) ? 0 : sampler.setupNanoseconds / 1e9;
    const pays = typeof sampler !== "string" && setup < Math.min(counting / 2, SETUP_SHARE * maxWork);
    // Errors only get rarer with the level, so what helped at one helps above it.
    const sampling: Sampling = !pays ? "plain" : ebn0Db >= weightedFrom ? "importance" : "auto";
    const measurement = await startMeasurement(context, prepared, {
      ebn0Db,
      seed,
      stream: `${plan.stream} ${stream}`,
      sampling,
      pairing: pairedFrames ? { frames: pairedFrames, key: "main" } : undefined,
    });
    const { pilotSeconds, setsUp } = measurement.preparation;
    if (setsUp) spansSetUp.add(span);
    const overhead = pilotSeconds + (setsUp ? setup : 0);
    if (measurement.sampling === "plain")
      return asProbe(measurement, overhead, nanosecondsPerFrame / link.nanosecondsPerFrame, maxFrames);
    weightedFrom = Math.min(weightedFrom, ebn0Db - 1);
    return asProbe(measurement, overhead, 1, maxFrames);
  }

  // The role keeps a design's numbers apart from those of an equal baseline. A file's name must not change them.
  return {
    id: `${role} ${sha256(prepared.text).slice(0, 12)}`,
    link: { ...link, nanosecondsPerFrame },
    inner: innerLinkOf(context, prepared, seed),
    open,
  };
}
