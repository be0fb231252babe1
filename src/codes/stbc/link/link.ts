import { chooseName } from "../../../common/spelling.js";
import { channelModel, linkSummary } from "../../../sim/channels/model.js";
import { parseChannel } from "../../../sim/channels/named.js";
import { unitsOf } from "../../../sim/constellation.js";
import { LINEAR_DETECTORS } from "../../../sim/detectors/groups.js";
import { linearImportance } from "../../../sim/importance/linear.js";
import { withImportance } from "../../../sim/importance/sampler.js";
import { linearLink } from "../../../sim/linear/link.js";
import { buildModel, type LinearModel, type Path } from "../../../sim/linear/model.js";
import { linearModem } from "../../../sim/linear/modem.js";
import type { Link, LinkOptions } from "../../../sim/link.js";
import { modemLink } from "../../../sim/modem.js";
import { refuseOptions } from "../../../sim/options.js";
import { componentMatrices, type StbcDesign, sizeOf, symbolConstellations } from "../design.js";

/** The paths to each receive antenna in turn. The fade from antenna i to antenna r has the index r · N_T + i. */
function pathsOf(design: StbcDesign, options: LinkOptions): Path[] {
  const { antennas, slots } = sizeOf(design);
  const paths: Path[] = [];
  componentMatrices(design, symbolConstellations(design, options.modulation, options.rotation)).forEach(
    (matrix, component) => {
      for (let receiver = 0; receiver < (options.receivers ?? 1); receiver++) {
        for (const [slot, row] of matrix.entries()) {
          for (const [antenna, gain] of row.entries()) {
            paths.push({
              component,
              fade: receiver * antennas + antenna,
              output: receiver * slots + slot,
              gain,
            });
          }
        }
      }
    },
  );
  return paths;
}

/** The model (13) of Torrieri and Valenti 2010, with fades that hold for one codeword. */
export function stbcModel(design: StbcDesign, options: LinkOptions): LinearModel {
  const { antennas, slots } = sizeOf(design);
  const { receivers = 1 } = options;
  const units = unitsOf(symbolConstellations(design, options.modulation, options.rotation));
  return buildModel(antennas * receivers, slots * receivers, units, pathsOf(design, options));
}

export function stbcLink(design: StbcDesign, options: LinkOptions): Link {
  const { antennas, slots } = sizeOf(design);
  const isOnGrid = antennas === 1 && !parseChannel(options.channel).fading;
  const detector = chooseName("detector", options.detector ?? "ml", LINEAR_DETECTORS, ["detector"]);
  const symbols = symbolConstellations(design, options.modulation, options.rotation);
  const names = { modulation: symbols[0].name, detector };
  if (isOnGrid) {
    const paths = pathsOf(design, { ...options, receivers: 1 });
    return modemLink(linearModem(slots, unitsOf(symbols), paths, detector), options, names, slots);
  }
  refuseOptions(options, ["frameLength"], "a frame of a space-time block code is one codeword");
  const channel = channelModel(options, antennas);
  const model = stbcModel(design, { ...options, receivers: channel.receivers });
  const summary = linkSummary(channel.summary, names);
  return withImportance(linearLink({ model, channelUses: slots, channel, detector, summary }), () =>
    linearImportance({ model, channel, detector, words: 1 }),
  );
}
