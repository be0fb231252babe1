import type { TopLevelSpec } from "vega-lite";
import { range } from "../math/arrays.js";
import { printable } from "./text.js";

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  readonly low?: number;
  readonly high?: number;
  /** `y` is only an upper bound. */
  readonly bound?: boolean;
  readonly label?: string;
}

export interface Series {
  readonly name: string;
  readonly points: readonly ChartPoint[];
}

export interface Axis {
  readonly title: string;
  /** `symlog` is logarithmic, and reaches 0. */
  readonly scale?: "log" | "symlog";
  readonly domain?: readonly [number, number];
}

export interface Chart {
  readonly title: string;
  readonly subtitle?: readonly string[];
  readonly x: Axis;
  readonly y: Axis;
  /** `curve` joins marked points, `step` holds each value until the next, and `stem` stands each on the axis. */
  readonly style: "curve" | "line" | "step" | "points" | "stem";
  readonly series: readonly Series[];
  /** Small ticks on top of the series, such as migrations. */
  readonly events?: Series;
  readonly size?: readonly [number, number];
}

/** The palette of Okabe and Ito, which readers with colour blindness can tell apart, and two more. */
export const COLOURS = [
  "#0072B2",
  "#D55E00",
  "#009E73",
  "#CC79A7",
  "#E69F00",
  "#56B4E9",
  "#000000",
  "#7F7F7F",
  "#8C510A",
  "#5E3C99",
];
const SHAPES = ["circle", "square", "diamond", "triangle-up", "cross", "triangle-right", "triangle-left"];
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function powerLabel(exponent: number): string {
  return `10${[...String(exponent)].map((digit) => (digit === "-" ? "⁻" : SUPERSCRIPTS[Number(digit)])).join("")}`;
}

/** Whole decades, labelled as powers of ten, with fainter lines at their digits. */
function logarithmic(values: readonly number[], domain: Axis["domain"]): { scale: object; axis: object } {
  const shown = domain ?? values.filter((value) => value > 0);
  const least = shown.length > 0 ? Math.floor(Math.log10(shown.reduce((a, b) => Math.min(a, b))) + 1e-9) : -1;
  const most = Math.max(least + 1, Math.ceil(Math.log10(shown.reduce((a, b) => Math.max(a, b), 0)) - 1e-9));
  const exponents = range(most - least + 1).map((i) => least + i);
  const digits = exponents.length > 10 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const isDecade = "abs(log(datum.value) / LN10 - round(log(datum.value) / LN10)) < 1e-6";
  return {
    scale: { type: "log", domain: [10 ** least, 10 ** most], nice: false, clamp: true },
    axis: {
      values: exponents
        .flatMap((exponent) => digits.map((digit) => digit * 10 ** exponent))
        .filter((value) => value <= 10 ** most * 1.001),
      labelExpr: `${isDecade} ? ${JSON.stringify(exponents.map(powerLabel))}[round(log(datum.value) / LN10) - (${least})] : ''`,
      labelOverlap: false,
      gridColor: { condition: { test: isDecade, value: "#c4c4c4" }, value: "#ececec" },
    },
  };
}

function position(
  field: string,
  { title, scale, domain }: Axis,
  values: readonly number[],
  padding: number,
): object {
  const common = { field, type: "quantitative", title };
  if (scale === "log") return { ...common, ...logarithmic(values, domain) };
  const top = values.reduce((a, b) => Math.max(a, b), 1);
  if (scale === "symlog") {
    const ticks = [0, ...range(16).flatMap((i) => (top > 3000 ? [10 ** i] : [10 ** i, 3 * 10 ** i]))].filter(
      (tick) => tick <= top,
    );
    return {
      ...common,
      scale: { type: "symlog", domain: [0, top], nice: false },
      axis: { values: ticks, format: "~s" },
    };
  }
  return {
    ...common,
    scale: domain ? { domain, nice: false } : { zero: false, padding, nice: false },
    axis: { tickCount: 9, format: ".8~g" },
  };
}

function toSpec({
  title,
  subtitle = [],
  x,
  y,
  style,
  series,
  events,
  size = [520, 380],
}: Chart): TopLevelSpec {
  const names = series.map(({ name }, i) =>
    printable(series.findIndex((other) => other.name === name) < i ? `${name} (${i + 1})` : name),
  );
  const values = series.flatMap(({ points }, i) =>
    points.map((point, order) => ({ ...point, order, series: names[i] })),
  );
  const legend =
    names.length > 1 || style === "curve"
      ? {
          title: null,
          labelLimit: 420,
          symbolOpacity: 1,
          symbolType: style === "line" || style === "step" ? "stroke" : undefined,
          symbolLimit: 32,
        }
      : null;
  const color = { field: "series", type: "nominal", scale: { domain: names, range: COLOURS }, legend };
  const shape = { field: "series", type: "nominal", scale: { domain: names, range: SHAPES }, legend };
  const X = position(
    "x",
    x,
    values.map((point) => point.x),
    12,
  );
  const Y = position(
    "y",
    y,
    values.flatMap((point) => [point.y, point.high ?? point.y]),
    12,
  );
  const layer = (mark: object, filter: string, encoding: object = {}): object => ({
    mark: { clip: style !== "curve", ...mark },
    transform: [{ filter }],
    encoding: { x: X, y: Y, color, ...encoding },
  });
  const line = { type: "line", strokeWidth: 1.5, interpolate: style === "step" ? "step-after" : "linear" };
  const layers = [
    ["curve", "line", "step"].includes(style) && layer(line, "!datum.bound", { order: { field: "order" } }),
    style === "stem" && layer({ type: "rule", strokeWidth: 2 }, "true", { y2: { value: "height" } }),
    style === "curve" &&
      layer({ type: "rule" }, "datum.high > 0", { y: { ...Y, field: "low" }, y2: { field: "high" } }),
    ...["low", "high"].map(
      (field) =>
        style === "curve" &&
        layer({ type: "tick", orient: "horizontal", size: 7, opacity: 1 }, "datum.high > 0", {
          y: { ...Y, field },
        }),
    ),
    ["curve", "points", "stem"].includes(style) &&
      layer({ type: "point", filled: true, opacity: 0.9, size: 42 }, "!datum.bound", { shape }),
    style === "curve" && layer({ type: "text", text: "▽", fontSize: 15, baseline: "top" }, "datum.bound"),
    style === "points" &&
      layer({ type: "text", dy: -9, fontSize: 9, clip: false }, "isValid(datum.label)", {
        text: { field: "label" },
        color: { value: "#444" },
      }),
    events && {
      data: { values: events.points },
      mark: { type: "tick", orient: "vertical", size: 7, color: "#222", opacity: 0.5 },
      encoding: { x: X, y: Y },
    },
  ];
  const notes = [
    ...subtitle,
    values.some(({ bound }) => bound) && "▽ no errors: the 95% upper bound",
    events?.points.length && `| ${events.name}`,
  ];
  return {
    width: size[0],
    height: size[1],
    background: "white",
    padding: 14,
    title: {
      text: printable(title),
      subtitle: notes.filter((note) => typeof note === "string").map(printable),
      anchor: "start",
      subtitleColor: "#555",
      offset: 10,
    },
    data: { values },
    layer: layers.filter(Boolean),
    config: {
      font: "Helvetica, Arial, sans-serif",
      axis: { labelFontSize: 12, titleFontSize: 13, titleFontWeight: "normal", gridColor: "#dcdcdc" },
      legend: { labelFontSize: 12 },
      view: { stroke: "#888" },
    },
  } as TopLevelSpec;
}

/** A standalone SVG picture. Vega takes half a second to load, so only a command that draws loads it. */
export async function drawChart(chart: Chart): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const logger = vega.logger(vega.Error);
  const view = new vega.View(vega.parse(compile(toSpec(chart), { logger }).spec), {
    renderer: "none",
    logger,
  });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
