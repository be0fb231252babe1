// `node scripts/records/table.mjs` writes the tables of docs/records.md from the record files.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readRecord } from "../../dist/run/designs/records.js";
import { inProject } from "../project.mjs";
import { GRID } from "./grid.mjs";

/** By the names of the records. The page says where each comes from. */
const PUBLISHED = [
  [/^stbc-4-3-4(-weight-2|-continuous)$/, "12"],
  [/^stbc-4-4-4(-weight-2|-continuous)?$/, "32"],
  [/^stbc-8-5-8(-weight-2|-continuous)?$/, "128"],
  [/^stbc-4-[34]-4-.*(by-symbol|by-pair|full-diversity)$/, "0"],
  [/^mds-(3-12-2|4-8-3)/, "2"],
  [/^rotation-2-/, "0.4472"],
  [/^rotation-3-/, "0.1429"],
  [/^rotation-4-/, "0.03714"],
  [/^rotation-5-/, (11 ** -2).toPrecision(4)],
  [/^rotation-6-/, (13 ** -2.5).toPrecision(4)],
  [/^rotation-8-/, (17 ** -3.5).toPrecision(4)],
  [/^trellis-([24]-state-2\.5|8-state-3)-/, "2.29"],
  [/^trellis-4-state-3-/, "1.60"],
  [/^trellis-(4-state-3\.5|8-state-4)-/, "1.19"],
  [/^multilevel-/, "1"],
];

const short = (value) => (typeof value === "number" ? String(Number(value.toPrecision(4))) : "not computed");

const FAMILIES = {
  stbc: [
    "Space-time block codes",
    "cost (lower is better)",
    "diversity",
    (metrics) => metrics.diversity ?? `≤ ${metrics.diversityAtMost}`,
  ],
  mds: ["MDS codes", "ζ", "ξ", (metrics) => short(metrics.euclideanDistance)],
  rotation: ["Rotations", "product distance", "diversity", (metrics) => metrics.diversity],
  trellis: ["Trellis codes", "ξ", "PAPR, dB", (metrics) => metrics.paprDb.toFixed(2)],
  multilevel: [
    "Partitions",
    "product distance",
    "diversity of each level",
    (metrics) => metrics.levels.map((level) => level.diversity).join(", "),
  ],
};

function gainOf({ against, measure, gainDb }) {
  const reference = against.startsWith("ref:") ? `\`${against}\`` : against;
  if (gainDb === null) return `not measured: a curve has a floor`;
  const [value, low, high] = [gainDb.value, ...gainDb.interval].map((db) =>
    db.toFixed(2).replace("-0.00", "0.00"),
  );
  return `${value} [${low}, ${high}] at ${measure.toUpperCase()} ${gainDb.rate.toExponential()} over ${reference}`;
}

function rowOf(name, second) {
  const { metrics, provenance } = readRecord(name);
  const { search, budget, validation } = provenance;
  const value = metrics[search.objective[0].name];
  const published = PUBLISHED.find(([pattern]) => pattern.test(name))?.[1] ?? "";

  return [
    `\`${name}\``,
    short(value),
    published,
    provenance.provedOptimal ? "met" : "",
    second(metrics),
    gainOf(validation),
    `${search.seed}, ${budget.time}, ${provenance.generation} of ${budget.generations}`,
  ];
}

/** @type {() => string} */
export function recordTables() {
  const tables = Object.entries(FAMILIES).map(([kind, [title, objective, secondName, second]]) => {
    const header = [
      "`best:`",
      objective,
      "published",
      "bound",
      secondName,
      "rough gain in dB, not over the strongest baseline",
      "seed, budget, generation",
    ];
    const rows = GRID.filter(({ problem }) => problem.kind === kind).map(({ name }) => rowOf(name, second));
    const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
    return `## ${title}\n\n${lines.join("\n")}\n`;
  });
  return tables.join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const page = inProject("docs/records.md");
  const [introduction] = readFileSync(page, "utf8").split(`## ${FAMILIES.stbc[0]}`);
  writeFileSync(page, introduction + recordTables());
}
