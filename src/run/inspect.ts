import type { Json, Metrics } from "../codes/family.js";
import { type DesignFile, toDesignFile } from "../formats/design-file.js";
import type { ImportHints } from "../formats/import.js";
import { metricsOf, resolveDesigns } from "./designs.js";

export interface InspectOptions {
  readonly db?: string;
  readonly hints?: ImportHints;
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
  { db, hints }: InspectOptions = {},
): Inspection[] {
  return [designs]
    .flat()
    .flatMap((reference) => resolveDesigns(reference, { db, hints }))
    .map((loaded) => {
      const { label, design, provenance } = loaded;
      return {
        label,
        kind: design.kind,
        name: design.name,
        metrics: metricsOf(loaded),
        design: toDesignFile(design),
        provenance,
      };
    });
}
