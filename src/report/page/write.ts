import { InputError } from "../../common/errors.js";
import { anyText, checkOptions, type OptionShape } from "../../common/options.js";
import { checkWritable, writeWhole } from "../../formats/files.js";
import { workOptionShape } from "../../run/context.js";
import {
  type DesignOptions,
  type DesignReference,
  designOptionShape,
  openLookup,
} from "../../run/designs/load.js";
import { reportInputsOf } from "../../run/designs/report-input.js";
import { reportPage } from "./report.js";

export interface ReportOptions extends DesignOptions {
  /** The page to write. By default `report.html`. */
  readonly out?: string;
}

const shape: OptionShape<ReportOptions> = { ...workOptionShape, ...designOptionShape, out: anyText };

/** Writes one self-contained HTML page on runs or designs. */
export async function report(
  designs: DesignReference | readonly DesignReference[],
  options: ReportOptions = {},
): Promise<{ out: string }> {
  checkOptions(options, shape);
  const references: DesignReference[] = [designs].flat();
  if (references.length === 0) throw new InputError("name the runs or designs to report on");
  const { out = "report.html" } = options;
  checkWritable(out);
  writeWhole(out, await reportPage(reportInputsOf(references, await openLookup(options))));
  return { out };
}
