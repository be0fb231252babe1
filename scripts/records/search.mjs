// node scripts/records/search.mjs [time] [seed] [start of a name]
// Searches the grid from random starts, and replaces each record that it beats.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatJson } from "../../dist/formats/design-file.js";
import { resume, search } from "../../dist/index.js";
import { exportDesigns } from "../../dist/run/export.js";
import { recordPath } from "../../dist/run/records.js";
import { GRID } from "./grid.mjs";

const [time = "30s", seed = "1", prefix = ""] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "evocode-records-"));
const db = join(folder, "records.db");

for (const [name, problem] of GRID.filter(([entry]) => entry.startsWith(prefix))) {
  // No cost is below 0.
  const stop = { time, ...(problem.kind === "stbc" && { target: 0 }) };
  const found = await search({ problem, stop, seed: Number(seed) }, { db, name, validate: false });
  const [{ objectives, meetsConstraints }] = found.hallOfFame;
  const isRecord = meetsConstraints && (found.record?.verdict ?? "better") === "better";
  console.log(name, objectives[0].value, isRecord ? "is the record" : "is no record");
  if (!isRecord) continue;
  const { validation } = await resume(name, { db, stop: { generations: found.generations } });
  const { against, measure, verdict, gainDb, objectivesAgree } = validation;
  if (!objectivesAgree) throw new Error(`${name}: the plain metrics differ from the search's`);
  const file = JSON.parse(exportDesigns(name, { db, format: "json" }));
  file.name = name;
  Object.assign(file.provenance, {
    budget: { time, generations: found.generations, evaluations: found.evaluations },
    validation: { against, measure, verdict, gainDb, link: validation.curves[0].link },
  });
  writeFileSync(recordPath(name), `${formatJson(file)}\n`);
}
rmSync(folder, { recursive: true });
