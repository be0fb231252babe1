import type { Family } from "../contract/family.js";
import { grassmannianBaselines } from "./baselines.js";
import { grassmannianCatalog } from "./catalog.js";
import { type GrassmannianDesign, linesOf, readGrassmannianDesign } from "./design.js";
import { grassmannianDrawings } from "./drawings.js";
import { grassmannianExchange } from "./exchange.js";
import { boardStandings } from "./leader-board.js";
import { coherenceOf } from "./lines.js";
import { grassmannianLink } from "./link/link.js";
import { grassmannianMetrics } from "./metrics.js";
import { GRASSMANNIAN_OBJECTIVES, type GrassmannianFast } from "./search/objectives.js";
import { grassmannianProblem } from "./search/problem.js";
import { type GrassmannianSpec, grassmannianSpecSchema, readGrassmannianSpec } from "./spec.js";
import { grassmannianUsage } from "./usage.js";

export const grassmannianFamily: Family<GrassmannianDesign, GrassmannianSpec, GrassmannianFast> = {
  kind: "grassmannian",
  ...grassmannianUsage,
  ...grassmannianExchange,
  objectives: GRASSMANNIAN_OBJECTIVES,
  problemSchema: grassmannianSpecSchema,
  readProblem: readGrassmannianSpec,
  problem: grassmannianProblem,
  readDesign: readGrassmannianDesign,
  metrics: grassmannianMetrics,
  link: grassmannianLink,
  // The coherence does not see the labels, so its winners are judged by whole blocks.
  validation: () => ({ ebn0: [5, 10, 15, 20, 25], link: {}, measure: "fer" }),
  catalog: grassmannianCatalog,
  baselines: grassmannianBaselines,
  standings: ({ vectors }, { coherence }) =>
    boardStandings(vectors[0].length, vectors.length, Number(coherence)),
  decodingCost: ({ vectors: { length } }) => ({ hypothesesPerBit: length / Math.log2(length) }),
  hasEqualCodewords: (design) => coherenceOf(linesOf(design)) > 1 - 1e-12,
  sheets: ({ vectors }) => [{ name: "V", rows: vectors, note: "a row for each line" }],
  drawings: grassmannianDrawings,
};
