import { InputError } from "../../common/errors.js";
import { quote } from "../../common/spelling.js";
import { chooseFormat, FORMATS } from "../../formats/export.js";
import { stemOf } from "../../formats/files.js";
import type { ImportHints } from "../../formats/import.js";
import { TABLE_FORMATS, writeCurves, writeHistory } from "../../formats/tables.js";
import { withDatabase } from "../../store/database.js";
import { candidatesOf, historyOf, requireRun, validationOf } from "../../store/runs.js";
import type { Validation } from "../search/validate.js";
import { metricsOf, resolveDesigns } from "./resolve.js";

export interface ExportOptions {
  readonly db?: string;
  readonly format?: string;
  /** The name of the file to be, which may imply the format. */
  readonly out?: string;
  readonly top?: number;
  readonly hints?: ImportHints;
  readonly onlyRuns?: boolean;
}

/** A list is written where `top` is given, and for a Pareto front or a file of several designs. */
export function exportDesigns(
  reference: string,
  { db, format, out, top, hints, onlyRuns }: ExportOptions,
): string | Uint8Array {
  const chosen = chooseFormat(format, out);
  const loaded = resolveDesigns(reference, { db, top, hints, onlyRuns, wholeFront: true });
  const designs = loaded.map((entry) => ({
    design: entry.design,
    metrics: metricsOf(entry),
    provenance: entry.provenance,
  }));
  const asList = top !== undefined || loaded.length > 1 || loaded[0].standsForFront === true;
  return FORMATS[chosen].write({
    designs,
    asList,
    stem: out === undefined ? designs[0].design.name : stemOf(out),
  });
}

/** A run's convergence history, or the curves of its validation. */
export function exportTable(
  name: string,
  table: "history" | "curves",
  { db, format, out }: ExportOptions,
): string | Uint8Array {
  const chosen = chooseFormat(format, out, TABLE_FORMATS);
  return withDatabase(db, "read", (database) => {
    const { id } = requireRun(database, name);
    const [best] = candidatesOf(database, id, 1);
    const history = historyOf(database, id);
    const curves = best && validationOf<Validation>(database, id, best.design)?.curves;
    if (table === "history" && history.length > 0)
      return writeHistory(best?.objectives[0].name ?? "", history, chosen);
    if (table === "curves" && curves) return writeCurves(curves, chosen);
    throw new InputError(
      `the run ${quote(name)} has no ${table === "history" ? "history" : "validation; resume it to make one"}`,
    );
  });
}
