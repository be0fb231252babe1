import { chooseName } from "../../common/spelling.js";
import type { Matrix } from "../../math/matrix.js";
import { channelModel, linkSummary } from "../channels/model.js";
import { parseChannel } from "../channels/named.js";
import { type Constellation, unitsOf } from "../constellation.js";
import { LINEAR_DETECTORS } from "../detectors/groups.js";
import { linearImportance } from "../importance/linear.js";
import { withImportance } from "../importance/sampler.js";
import type { Link, LinkOptions } from "../link.js";
import { modemLink } from "../modem.js";
import { refuseOptions } from "../options.js";
import { linearLink } from "./link.js";
import { buildModel, type LinearModel, type Path } from "./model.js";
import { linearModem } from "./modem.js";

/** A linear dispersion code: its codeword is the sum of each real component of its symbols times that component's matrix. */
export interface DispersionCode {
  readonly symbols: readonly Constellation[];
  /** Of slots × antennas, for the real and then the imaginary part of each symbol, at a mean energy of 1 a slot. */
  readonly matrices: readonly Matrix[];
}

/** The paths to each receive antenna in turn. The fade from antenna i to antenna r has the index r · N_T + i. */
function pathsOf({ matrices }: DispersionCode, receivers: number): Path[] {
  const paths: Path[] = [];
  for (const [component, matrix] of matrices.entries()) {
    for (let receiver = 0; receiver < receivers; receiver++) {
      for (const [slot, row] of matrix.entries()) {
        for (const [antenna, gain] of row.entries())
          paths.push({
            component,
            fade: receiver * row.length + antenna,
            output: receiver * matrix.length + slot,
            gain,
          });
      }
    }
  }
  return paths;
}

/** The model (13) of Torrieri and Valenti 2010, with fades that hold for one codeword. */
export function dispersionModel(code: DispersionCode, receivers: number): LinearModel {
  const [slots, antennas] = [code.matrices[0].length, code.matrices[0][0].length];
  return buildModel(antennas * receivers, slots * receivers, unitsOf(code.symbols), pathsOf(code, receivers));
}

/** It reads every option but `modulation` and `rotation`, which the caller has put into the symbols. */
export function dispersionLink(code: DispersionCode, options: LinkOptions): Link {
  const [slots, antennas] = [code.matrices[0].length, code.matrices[0][0].length];
  const isOnGrid = antennas === 1 && !parseChannel(options.channel).fading;
  const detector = chooseName("detector", options.detector ?? "ml", LINEAR_DETECTORS, ["detector"]);
  const names = { modulation: code.symbols[0].name, detector };
  if (isOnGrid)
    return modemLink(
      linearModem(slots, unitsOf(code.symbols), pathsOf(code, 1), detector),
      options,
      names,
      slots,
    );
  refuseOptions(options, ["frameLength"], "a frame of this code is one codeword");
  const channel = channelModel(options, antennas);
  const model = dispersionModel(code, channel.receivers);
  const summary = linkSummary(channel.summary, names);
  return withImportance(linearLink({ model, channelUses: slots, channel, detector, summary }), () =>
    linearImportance({ model, channel, detector, words: 1 }),
  );
}
