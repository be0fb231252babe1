// node scripts/records/constellations.mjs [pattern of names] [generations] [seed] [target]
// Searches each entry of the public tables from random starts, and ships a winner that is better than the table and
// than the present record.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ATSC, LABELLED, PACKINGS, TABLED_CODE_RATE } from "../../dist/codes/constellation/tables.js";
import { exportDesigns, inspect, search } from "../../dist/index.js";
import { readRecord, recordPath } from "../../dist/run/designs/records.js";

/** They keep the energy to about 1e-9, and the files small. */
const DECIMALS = 10;

const entriesOf = (table, entryOf) =>
  Object.entries(table).flatMap(([key, row]) =>
    Object.entries(row).map(([inner, tabled]) => ({ tabled, ...entryOf(Number(key), Number(inner)) })),
  );

const ENTRIES = [
  ...entriesOf(PACKINGS, (dimension, size) => ({ suffix: "", dimension, size })),
  ...entriesOf(LABELLED, (dimension, size) => ({
    suffix: "-gmi",
    dimension,
    size,
    codeRate: TABLED_CODE_RATE,
  })),
  ...entriesOf(ATSC, (size, rate) => ({
    suffix: `-gmi-${rate}-15`,
    dimension: 2,
    size,
    codeRate: rate / 15,
  })),
];

const [pattern = "", generations = "100", seed = "1", target] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "evocode-records-"));
const db = join(folder, "records.db");
process.on("exit", () => rmSync(folder, { recursive: true }));

for (const { suffix, dimension, size, codeRate, tabled } of ENTRIES) {
  const name = `constellation-${dimension}-${size}${suffix}`;
  if (!new RegExp(pattern).test(name)) continue;
  const settings = {
    problem: { kind: "constellation", dimension, size },
    objective: codeRate ? { name: "gmi", snr: tabled } : "energy",
    stop: { generations: Number(generations), ...(target && { target: Number(target) }) },
    seed: Number(seed),
  };
  const found = await search(settings, { db, name, validate: false });
  const { verdict, ...standing } = found.tables.find((each) => each.tabled === tabled);
  console.log(`${name}: ${standing.own}, where the table has ${tabled}`);
  if (verdict !== "better") continue;
  if (existsSync(recordPath(name)) && readRecord(name).provenance.betterThan.own <= standing.own) continue;
  const { provenance, ...file } = JSON.parse(await exportDesigns(name, { db, format: "json" }));
  file.points = file.points.map((point) => point.map((each) => Number(each.toFixed(DECIMALS))));
  const record = {
    ...{ ...file, name, metrics: inspect(file)[0].metrics },
    provenance: { ...provenance, budget: settings.stop, betterThan: { ...standing, codeRate } },
  };
  writeFileSync(recordPath(name), `${JSON.stringify(record)}\n`);
}
