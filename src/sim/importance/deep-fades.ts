import { tabulate } from "../../math/matrix.js";
import type { ChannelModel } from "../channels/model.js";
import { crossGram } from "./gram.js";
import { ladder } from "./ladder.js";
import { FadeTilt } from "./tilt.js";

/** One depth of fade, in which the whole channel matrix K is drawn from p(K) · exp(−strength · ‖K‖² − logMass). */
export interface Depth {
  readonly tilt: FadeTilt;
  readonly strength: number;
  readonly logMass: number;
}

/** Depths from a slight fade to one below the noise, close enough for `together` channels that fade at once. */
export function fadeDepths(channel: ChannelModel, noiseVariance: number, together: number): Depth[] {
  const probe = new FadeTilt(channel);
  const whole = probe.widen(tabulate(channel.antennas, channel.antennas, (i, j) => [Number(i === j), 0]));
  const gram = crossGram(whole, whole);
  const strengths = ladder(
    (strength) => together * probe.aim(gram, strength),
    noiseVariance + channel.estimationError,
  );
  return strengths.map((strength) => {
    const tilt = new FadeTilt(channel);
    return { tilt, strength, logMass: tilt.aim(gram, strength) };
  });
}
