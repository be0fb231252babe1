import { anyText, checkOptions, type OptionShape } from "../common/options.js";
import { writeWhole } from "../formats/files.js";
import {
  type ComparisonResult,
  type ComparisonSettings,
  compareDesign,
  comparisonShape,
} from "../run/comparison/compare.js";
import type { DesignReference } from "../run/designs/load.js";
import { drawChart } from "./chart.js";
import { comparisonChart } from "./comparison.js";
import { checkPlotFile } from "./simulation.js";

export interface CompareOptions extends ComparisonSettings {
  /** An SVG file to draw the curves to. By default there is none. */
  readonly plot?: string;
}

const shape: OptionShape<CompareOptions> = { ...comparisonShape, plot: anyText };

/** The gains of a design over its strongest baselines, or over those of `against`, with 95% intervals. */
export async function compare(
  design: DesignReference,
  options: CompareOptions = {},
): Promise<ComparisonResult> {
  checkOptions(options, shape);
  const { plot } = options;
  if (plot) checkPlotFile(plot);
  const result = await compareDesign(design, options);
  if (plot && result.status === "finished") writeWhole(plot, await drawChart(comparisonChart(result)));
  return result;
}
