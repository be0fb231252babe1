import { factored, formatEntry } from "../../codes/contract/display.js";
import type { DisplayMatrix, Json, Metrics } from "../../codes/contract/family.js";
import { omitUndefined } from "../../common/schema.js";

const ESCAPES: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\texttt{\\char34}",
  "'": "\\textquotesingle{}",
  "`": "\\textasciigrave{}",
  "-": "{-}",
  "±": "$\\pm$",
};

function latexText(text: string): string {
  return text
    .replace(/\p{Cc}/gu, " ")
    .replace(/[\\^~<>|"'`±#$%&_{}]|-(?=-)/g, (character) => ESCAPES[character] ?? `\\${character}`);
}

function latexNumber(magnitude: number): string {
  const root = Math.round(1 / magnitude ** 2);
  const isSurd =
    root > 1 &&
    root <= 1024 &&
    !Number.isInteger(Math.sqrt(root)) &&
    Math.abs(magnitude ** 2 * root - 1) < 1e-15;
  return isSurd ? `\\frac{1}{\\sqrt{${root}}}` : String(magnitude).replace(/e\+?(-?\d+)/, "\\times 10^{$1}");
}

/** Nothing may leave a comment: neither a line break, nor ^^, which TeX reads as an escape. */
function commentText(text: string): string {
  return text.replace(/\p{Cc}/gu, " ").replace(/\^(?=\^)/g, "^ ");
}

function latexDisplayMatrix(display: DisplayMatrix): string {
  const { root, rows } = factored(display);
  const [, stem, index] = /^(.*?)(\d*)$/s.exec(display.name) ?? [];
  const name = `${/^[A-Za-z]$/.test(stem) ? `\\mathbf{${stem}}` : `\\mbox{${latexText(stem)}}`}${index && `_{${index}}`}`;
  const factor = root === 1 ? "" : `${latexNumber(Math.sqrt(1 / root))} `;
  const lines = rows.map(
    (row) =>
      `  ${row.map((entry) => formatEntry(entry, (display.signed ?? false) || root > 1, latexNumber)).join(" & ")}`,
  );
  const matrix = `\\[ ${name} = ${factor}\\left[\\begin{array}{${"r".repeat(Math.max(...rows.map((row) => row.length)))}}\n${lines.join(" \\\\\n")}\n\\end{array}\\right] \\]`;
  return display.note ? `% ${commentText(`${display.name}: ${display.note}`)}\n${matrix}` : matrix;
}

const isNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);

/** A key of a design that has no sheets: numbers as a matrix, and anything else as text. */
function latexKey([name, value]: [string, unknown]): string {
  const rows: unknown[] = isNumbers(value) ? [value] : Array.isArray(value) ? value : [];
  if (rows.length > 0 && rows.every(isNumbers)) return latexDisplayMatrix({ name, rows });
  const text = typeof value === "string" ? value : JSON.stringify(value).replaceAll(",", ", ");
  return `\\par\\noindent ${latexText(name)}: ${latexText(text)}\\par`;
}

export interface LatexDesign {
  readonly name: string;
  readonly sheets: readonly DisplayMatrix[];
  /** The keys of the design that none of them shows. */
  readonly keys: object;
  readonly metrics: Metrics;
  readonly conventions: string;
  readonly provenance: Json;
}

/** A fragment to \input. It needs no package. */
export function writeLatex(designs: readonly LatexDesign[]): string {
  // JSON text has no line breaks, so nothing can leave its comment. TeX reads ^^ as an escape, so that is one too.
  const comment = (label: string, value: unknown): string =>
    `% ${label}: ${JSON.stringify(value).replaceAll("^", "\\u005e")}`;
  const blocks = designs.map(({ name, sheets, keys, metrics, conventions, provenance }) => {
    const figures = Object.entries(metrics).flatMap(([key, value]) =>
      typeof value === "number"
        ? `  ${latexText(key)} & $${value < 0 ? "-" : ""}${latexNumber(Math.abs(value))}$ \\\\`
        : [],
    );
    return [
      ...[
        comment("Conventions", conventions),
        comment("Metrics", metrics),
        comment("Provenance", provenance),
      ],
      `\\noindent\\textbf{${latexText(name)}}`,
      ...sheets.map(latexDisplayMatrix),
      ...Object.entries(omitUndefined(keys)).map(latexKey),
      ...["\\begin{tabular}{lr}", ...figures, "\\end{tabular}"],
    ].join("\n");
  });
  return `% Written by evocode.\n${blocks.join("\n\n")}\n`;
}
