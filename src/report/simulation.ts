import { InputError } from "../common/errors.js";
import { optionName } from "../common/option-names.js";
import { anyText, checkOptions, type OptionShape } from "../common/options.js";
import { chooseName } from "../common/spelling.js";
import { chooseFormat } from "../formats/export.js";
import { checkWritable, writeWhole } from "../formats/files.js";
import { TABLE_FORMATS, writeCurves } from "../formats/tables.js";
import type { DesignReference } from "../run/designs/load.js";
import {
  type Simulation,
  type SimulationSettings,
  simulateDesigns,
  simulationShape,
} from "../run/simulation/simulate.js";
import type { Measure } from "../sim/statistics/curve.js";
import { drawChart } from "./chart.js";
import { errorChart } from "./error-chart.js";

export interface SimulateOptions extends SimulationSettings {
  /** An SVG file to draw the curves to. By default there is none. */
  readonly plot?: string;
  /** A `.csv`, `.mat` or `.npz` file to write the curves to. By default there is none. */
  readonly out?: string;
}

const MEASURES: readonly Measure[] = ["ber", "fer"];

const shape: OptionShape<SimulateOptions> = {
  ...simulationShape,
  plot: anyText,
  out: anyText,
};

/** Refuses a file that cannot take a plot, before the work that would fill it. */
export function checkPlotFile(plot: string): void {
  if (!/\.svg$/i.test(plot))
    throw new InputError(
      `${optionName("plot")} draws SVG, so the name must end in .svg, and ${plot} does not`,
    );
  checkWritable(plot);
}

/** Error rates of designs, with 95% intervals. A simulation that is interrupted writes no file. */
export async function simulate(
  designs: DesignReference | readonly DesignReference[],
  options: SimulateOptions,
): Promise<Simulation> {
  checkOptions(options, shape);
  const { plot, out } = options;
  const format = chooseFormat(undefined, out, TABLE_FORMATS);
  if (plot !== undefined) checkPlotFile(plot);
  if (out !== undefined) checkWritable(out);
  const result = await simulateDesigns([designs].flat(), options);
  if (result.status === "interrupted") return result;
  if (out !== undefined) writeWhole(out, writeCurves(result.curves, format));
  if (plot !== undefined) {
    const measure = chooseName("measure", options.measure ?? "ber", MEASURES);
    const axis = options.snr === undefined ? "ebn0" : "snr";
    writeWhole(plot, await drawChart(errorChart(result.curves, { measure, axis })));
  }
  return result;
}
