// node scripts/records/gain.mjs [pattern of names]
// Simulates records again beside their references, and writes the gains into their files.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { formatJson } from "../../dist/formats/design-file.js";
import { readDecibels } from "../../dist/formats/quantities.js";
import { withContext } from "../../dist/run/context.js";
import { readRecord, recordPath } from "../../dist/run/designs/records.js";
import { resolveDesigns } from "../../dist/run/designs/resolve.js";
import { prepareSearch } from "../../dist/run/search/prepare.js";
import { validationLinks } from "../../dist/run/search/validate.js";
import { emptyCurve, simulateCurve } from "../../dist/run/simulation/curves.js";
import { gainAt, intervalOf } from "../../dist/sim/statistics/curve.js";
import { GRID } from "./grid.mjs";

/** The most work for one point, on one core. */
const WORK_SECONDS = 4;

/**
 * Simulates a record on the links of a validation, level by level until both curves have passed the grid's error
 * rate. Where a curve has a floor above that rate, the gain is taken at ten times the rate.
 * @type {(entry: (typeof GRID)[number]) => Promise<void>}
 */
export async function simulateGain({ name, problem, simulation: { against, ebn0, rate: aim, errors } }) {
  const { plan, registry } = await prepareSearch({ problem, validation: { against } }, {});
  const [{ design }] = resolveDesigns(`best:${name}`, {});
  const { subjects, measure } = validationLinks(plan, registry, design);
  const curves = subjects.map(emptyCurve);
  await withContext({}, false, async (context) => {
    for (const [i, curve] of curves.entries()) {
      const sweep = { axis: "ebn0", errors, workSeconds: WORK_SECONDS, seed: 1, stream: `${name} ${i}` };
      for (const level of readDecibels(ebn0)) {
        await simulateCurve(context, subjects[i], { ...sweep, levels: [level] }, curve);
        if (intervalOf(curve.points.at(-1), measure)[1] < aim) break;
      }
    }
  });
  const [gainDb = null] = [aim, 10 * aim].flatMap((rate) => {
    const gain = gainAt(curves[0].points, curves[1].points, measure, rate);
    return gain ? [{ ...gain, rate }] : [];
  });
  const file = readRecord(name);
  file.provenance.validation = { against: subjects[1].label, measure, gainDb, link: curves[0].link };
  writeFileSync(recordPath(name), `${formatJson(file)}\n`);
  console.log(`${name}: gains ${gainDb?.value.toFixed(2)} dB over ${subjects[1].label}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const entry of GRID) if (new RegExp(process.argv[2] ?? "").test(entry.name)) await simulateGain(entry);
}
