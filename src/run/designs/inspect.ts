import type { Design, Json, Metrics } from "../../codes/contract/family.js";
import { BUILT_IN } from "../../codes/contract/registry.js";
import { InputError } from "../../common/errors.js";
import { type DesignFile, toDesignFile } from "../../formats/design-file.js";
import type { ImportHints } from "../../formats/import.js";
import { roundOffNoise } from "../../math/arrays.js";
import { metricsOf, resolveDesigns } from "./resolve.js";

export interface InspectOptions {
  readonly db?: string;
  readonly hints?: ImportHints;
  /** Adds the design criteria on this channel to the metrics, and with `ebn0` or `snr` (in dB) the union bound too. */
  readonly channel?: string;
  readonly ebn0?: number;
  readonly snr?: number;
}

export interface Inspection {
  /** As it was asked for. */
  readonly label: string;
  readonly kind: string;
  readonly name: string;
  readonly metrics: Metrics;
  readonly design: DesignFile;
  readonly provenance?: Json;
}

/** The family's objectives that depend on a channel or a level, for those options that were given. */
function criteriaOf(design: Design, { channel, ebn0, snr }: InspectOptions): Metrics {
  const hasLevel = (ebn0 ?? snr) !== undefined;
  if (channel === undefined && !hasLevel) return {};
  const family = BUILT_IN.find(design.kind);
  const choices = [
    ...(hasLevel ? [{ name: "unionBound", channel, ebn0, snr }] : []),
    ...(channel === undefined
      ? []
      : [
          { name: "channelDiversity", channel },
          { name: "channelProductDistance", channel },
        ]),
  ];
  return Object.fromEntries(
    choices.map((choice) => {
      const value =
        family && choice.name in family.objectives ? family.objectiveValue?.(design, choice) : undefined;
      if (value === undefined)
        throw new InputError(`designs of the kind ${design.kind} have no ${choice.name}`);
      return [choice.name, roundOffNoise(value)];
    }),
  );
}

/** The exact metrics of designs, each given as the command takes it or as the contents of a design file. */
export function inspect(
  designs: string | object | readonly (string | object)[],
  options: InspectOptions = {},
): Inspection[] {
  return [designs]
    .flat()
    .flatMap((reference) => resolveDesigns(reference, { db: options.db, hints: options.hints }))
    .map((loaded) => {
      const { label, design, provenance } = loaded;
      return {
        label,
        kind: design.kind,
        name: design.name,
        metrics: { ...metricsOf(loaded), ...criteriaOf(design, options) },
        design: toDesignFile(design),
        provenance,
      };
    });
}
