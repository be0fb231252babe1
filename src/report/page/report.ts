import { type Dossier, titleOf } from "../../run/dossier.js";
import { errorChart } from "../error-chart.js";
import { formatValue } from "../text.js";
import { inline } from "./charts.js";
import { type Html, html, htmlTable } from "./html.js";
import { section } from "./sections.js";
import { page } from "./shell.js";

async function overview(dossiers: readonly Dossier[]): Promise<Html> {
  const rows = dossiers.map((dossier) => {
    const run = "result" in dossier ? dossier.result : undefined;
    const metrics = "result" in dossier ? (dossier.result.best?.metrics ?? {}) : dossier.metrics;
    const [name = "-", value = "-"] = Object.entries(metrics).find(([key]) => key !== "diversity") ?? [];
    return [
      titleOf(dossier),
      name,
      formatValue(value),
      formatValue(metrics.diversity ?? "-"),
      run?.validation?.verdict ?? "-",
    ];
  });
  const validated = dossiers.flatMap((dossier) =>
    "result" in dossier && dossier.result.validation?.curves[0]
      ? [{ ...dossier.result.validation.curves[0], design: dossier.result.run }]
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
  dossiers: readonly Dossier[],
  exportsOf?: (dossier: Dossier) => Html,
): Promise<string> {
  const parts = dossiers.length > 1 ? [await overview(dossiers)] : [];
  for (const [i, dossier] of dossiers.entries())
    parts.push(await section(dossier, `part-${i + 1}`, exportsOf?.(dossier)));
  return page(dossiers.map(titleOf).join(", "), parts, exportsOf !== undefined);
}
