// node scripts/records/gain.mjs [pattern of names]
// Simulates records again beside their references, and writes the gains into their files.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { formatJson } from "../../dist/formats/design-file.js";
import { compareWith } from "../../dist/run/comparison/contest.js";
import { withContext } from "../../dist/run/context.js";
import { readRecord, recordPath } from "../../dist/run/designs/records.js";
import { resolveDesigns } from "../../dist/run/designs/resolve.js";
import { prepareSearch } from "../../dist/run/search/prepare.js";
import { validationLink } from "../../dist/run/search/validation-link.js";
import { GRID } from "./grid.mjs";

/** It travels with the gain into every export. */
const NOTE =
  "This gain is over the family's usual reference, which may be weak, and not over the strongest baseline. Quote what evocode compare measures.";

/**
 * Compares a record with its family's reference, on the links of a validation and at the grid's error rate.
 * Where a curve has a floor above that rate, the gain is taken at the lowest rate that both reach.
 * @type {(entry: (typeof GRID)[number]) => Promise<void>}
 */
export async function simulateGain({ name, problem, simulation: { against, rate } }) {
  const { plan, registry } = await prepareSearch({ problem, validation: { against } }, {});
  const [{ design }] = resolveDesigns(`best:${name}`, {});
  const { opponents, reference, measure } = validationLink(plan, registry, design);
  const settings = {
    measure,
    at: rate,
    precision: 0.1,
    maxWork: 60,
    capName: "maxWork",
    seed: 1,
    stream: name,
  };
  const { compared } = await withContext({}, false, (context) =>
    compareWith(context, opponents, { ...settings, named: [reference], screens: false }),
  );
  const [{ against: label, gains }] = compared.comparisons;
  const [gainDb = null] = gains;
  const file = readRecord(name);
  file.provenance.validation = { note: NOTE, against: label, measure, gainDb, link: compared.curve.link };
  writeFileSync(recordPath(name), `${formatJson(file)}\n`);
  console.log(`${name}: gains ${gainDb?.value.toFixed(2)} dB over ${label}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const entry of GRID) if (new RegExp(process.argv[2] ?? "").test(entry.name)) await simulateGain(entry);
}
