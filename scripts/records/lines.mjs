// node scripts/records/lines.mjs FOLDER
// Ships the winners of a pass of ../bench/leader-board.mjs that beat both the leader board and the present record.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { grassmannianFamily } from "../../dist/codes/grassmannian/family.js";
import { decode } from "../../dist/common/codec.js";
import { VERSION } from "../../dist/common/package.js";
import { toDesignFile } from "../../dist/formats/design-file.js";
import { readRecord, recordPath } from "../../dist/run/designs/records.js";

/** They keep the coherence to about 1e-10, and the files small. */
const DECIMALS = 10;

const rounded = (value) => (Array.isArray(value) ? value.map(rounded) : Number(value.toFixed(DECIMALS)));

const [folder] = process.argv.slice(2);
for (const file of readdirSync(folder)) {
  const { design: found, search, seconds } = decode(readFileSync(join(folder, file), "utf8"));
  const design = { ...found, vectors: rounded(found.vectors) };
  const { coherence } = grassmannianFamily.metrics(design);
  const [{ verdict, table, credit, date, tabled }] = grassmannianFamily.standings(design, { coherence });
  const path = recordPath(design.name);
  if (verdict !== "better" || (existsSync(path) && readRecord(design.name).metrics.coherence <= coherence))
    continue;
  const provenance = {
    tool: `evocode ${VERSION}`,
    search,
    processorSeconds: Number(seconds.toFixed(1)),
    betterThan: { table, credit, date, coherence: tabled },
  };
  writeFileSync(path, `${JSON.stringify(toDesignFile(design, { coherence }, provenance))}\n`);
  console.log(`${design.name}: ${coherence}, where the board has ${tabled}`);
}
