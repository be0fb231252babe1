import { type ReportInput, titleOf } from "../../run/designs/report-input.js";
import { errorChart } from "../error-chart.js";
import { verdictCell } from "../run.js";
import { formatValue } from "../text.js";
import { inline } from "./charts.js";
import { type Html, html, htmlTable } from "./html.js";
import { section } from "./sections.js";
import { page } from "./shell.js";

async function overview(inputs: readonly ReportInput[]): Promise<Html> {
  const rows = inputs.map((input) => {
    const run = "result" in input ? input.result : undefined;
    const metrics = "result" in input ? (input.result.best?.metrics ?? {}) : input.metrics;
    const [name = "-", value = "-"] = Object.entries(metrics).find(([key]) => key !== "diversity") ?? [];
    return [
      titleOf(input),
      name,
      formatValue(value),
      formatValue(metrics.diversity ?? "-"),
      run ? verdictCell(run) : "-",
    ];
  });
  const validated = inputs.flatMap((input) =>
    "result" in input && input.result.validation?.curves[0]
      ? [{ ...input.result.validation.curves[0], design: input.result.run }]
      : [],
  );
  const chart =
    validated.length > 1 &&
    (await inline({ ...errorChart(validated, { title: "The winners' bit error rates" }), size: [400, 280] }));
  const table = htmlTable(
    { header: ["name", "metric", "value", "diversity", "validation"], rows },
    (i) => `#part-${i + 1}`,
  );
  return html`<article><h1>Overview</h1><div class="row">${table}${chart}</div></article>`;
}

/** One self-contained page. `exportsOf` gives a served page its links. */
export async function reportPage(
  inputs: readonly ReportInput[],
  exportsOf?: (input: ReportInput) => Html,
): Promise<string> {
  const parts = inputs.length > 1 ? [await overview(inputs)] : [];
  for (const [i, input] of inputs.entries())
    parts.push(await section(input, `part-${i + 1}`, exportsOf?.(input)));
  return page(inputs.map(titleOf).join(", "), parts, exportsOf !== undefined);
}
