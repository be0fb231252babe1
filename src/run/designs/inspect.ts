import type { Json, Metrics } from "../../codes/contract/family.js";
import { BUILT_IN } from "../../codes/contract/registry.js";
import { objectivesUnder } from "../../codes/objectives/conditions.js";
import { type DesignFile, toDesignFile } from "../../formats/design-file.js";
import type { ImportHints } from "../../formats/import.js";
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
        metrics: {
          ...metricsOf(loaded),
          ...objectivesUnder(BUILT_IN.find(design.kind)?.objectives ?? [], design, options),
        },
        design: toDesignFile(design),
        provenance,
      };
    });
}
