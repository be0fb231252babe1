import type { HistoryRow } from "../engine/islands/archipelago.js";
import { toTensor } from "../math/tensor.js";
import type { Curve } from "../sim/statistics/curve.js";
import type { ErrorRates } from "../sim/statistics/tally.js";
import type { FormatName } from "./export.js";
import { identifier, type Struct } from "./values.js";
import { writeRows } from "./write/csv.js";
import { writeMat } from "./write/mat.js";
import { writeNpz } from "./write/npz.js";

export const TABLE_FORMATS: readonly FormatName[] = ["csv", "mat", "npz"];

type Row = Readonly<Record<string, number | null>>;

/** Rows of numbers that share some text. */
interface Block {
  readonly texts: Readonly<Record<string, string>>;
  readonly rows: readonly Row[];
}

const columnsOf = (rows: readonly Row[]): string[] => [...new Set(rows.flatMap(Object.keys))];

function structOf({ texts, rows }: Block): Struct {
  const columns = columnsOf(rows).map((column) => [
    column,
    toTensor(
      rows.map((row) => row[column] ?? Number.NaN),
      1,
    ),
  ]);
  return { fields: { ...texts, ...Object.fromEntries(columns) } };
}

function write(format: FormatName, blocks: readonly Block[], struct: Struct): string | Uint8Array {
  if (format !== "csv") return format === "mat" ? writeMat(struct) : writeNpz(struct);
  const columns = columnsOf(blocks.flatMap(({ rows }) => rows));
  const rows = blocks.flatMap(({ texts, rows: own }) =>
    own.map((row) => [...Object.values(texts), ...columns.map((column) => row[column] ?? null)]),
  );
  return writeRows([...Object.keys(blocks[0]?.texts ?? {}), ...columns], rows);
}

function rateColumns(
  { berInterval, ferInterval, ber, fer, bitErrors, bits, frameErrors }: ErrorRates,
  prefix: string,
): Row {
  const columns = {
    ber,
    berLow: berInterval[0],
    berHigh: berInterval[1],
    fer,
    ferLow: ferInterval[0],
    ferHigh: ferInterval[1],
    bitErrors,
    bits,
    frameErrors,
  };
  return Object.fromEntries(Object.entries(columns).map(([name, value]) => [prefix + name, value]));
}

/** Each has a column of JSON text where any of the curves has it. */
const CHANNEL_SETTINGS = ["txCorrelation", "rxCorrelation", "estimationError", "samples"] as const;

/** In CSV, a row a point. In the array formats, `curves` is a list with a vector for each column. */
export function writeCurves(curves: readonly Curve[], format: FormatName): string | Uint8Array {
  const settings = CHANNEL_SETTINGS.filter((key) => curves.some(({ link }) => link[key] !== undefined));
  const isWeighted = curves.some(({ points }) => points.some(({ sampling }) => sampling));
  const blocks = curves.map(({ design, link, points }) => ({
    texts: {
      design,
      channel: link.channel,
      modulation: link.modulation,
      detector: link.detector,
      outer: link.outer ?? "",
      ...Object.fromEntries(settings.map((key) => [key, JSON.stringify(link[key]) ?? ""])),
    },
    rows: points.map(
      (point): Row =>
        Object.assign(
          {
            receivers: link.receivers,
            ebn0Db: point.ebn0Db,
            snrDb: point.snrDb,
            ...rateColumns(point, ""),
            frames: point.frames,
            ...(isWeighted && {
              weighted: Number(point.sampling === "importance"),
              effectiveErrors: point.effectiveErrors ?? point.frameErrors,
            }),
          },
          ...(point.parts ?? []).map((part) => rateColumns(part, `${identifier(part.name)}_`)),
        ),
    ),
  }));
  return write(format, blocks, { fields: { curves: blocks.map(structOf) } });
}

/** `best` and `mean` are of the objective that is named. */
export function writeHistory(
  objective: string,
  history: readonly HistoryRow[],
  format: FormatName,
): string | Uint8Array {
  const block = { texts: { objective }, rows: history.map((row) => ({ ...row })) };
  return write(format, [block], structOf(block));
}
