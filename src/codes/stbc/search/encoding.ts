import { omitUndefined } from "../../../common/schema.js";
import { allocateGenes } from "../../../engine/genome.js";
import type { Genome } from "../../../engine/problem.js";
import { range, sameValues } from "../../../math/arrays.js";
import { tabulate } from "../../../math/matrix.js";
import { requireFit } from "../../contract/schema.js";
import {
  DEFAULT_CONSTELLATION,
  mappingOf,
  naturalMapping,
  type StbcDesign,
  sizeOf,
  UNIT_WEIGHTS,
} from "../design.js";
import type { StbcSpec } from "../spec.js";
import { type CostCoefficients, coefficientsOf } from "./coefficients.js";
import { type ColumnEncoding, continuousEncoding, sparseEncoding } from "./columns.js";
import { stbcKey } from "./key.js";

/** A genome holds the columns of the matrices and then, where they are searched, the symbols' angles. */
export interface StbcEncoding {
  readonly columns: ColumnEncoding;
  /** Of the cost with the spec's weights. */
  readonly coefficients: CostCoefficients;
  /** In degrees, for each symbol. */
  anglesOf(genome: Genome): number[];
  setAngle(genome: Genome, symbol: number, degrees: number): void;
  design(genome: Genome): StbcDesign;
  genomeOf(design: StbcDesign): Genome;
  key(genome: Genome): string;
}

export function stbcEncoding(spec: StbcSpec): StbcEncoding {
  const { symbols, antennas, slots, columnWeight, weights } = spec;
  const coefficients = coefficientsOf(spec, weights);
  const angleGenes = spec.rotation === "search" ? symbols : 0;
  const columns =
    columnWeight === "continuous"
      ? continuousEncoding(spec, angleGenes)
      : sparseEncoding(spec, columnWeight, angleGenes, coefficients);
  const firstAngle = columns.space.length - angleGenes;
  const nameOf = stbcKey(spec);

  const anglesOf = (genome: Genome): number[] =>
    range(symbols).map((s) =>
      spec.rotation === "search" ? columns.angle(genome[firstAngle + s]) : spec.rotation,
    );

  function design(genome: Genome): StbcDesign {
    const entries = columns.entries(genome);
    const matrices = range(2 * symbols).map((m) =>
      tabulate(slots, antennas, (row, i) => entries[(m * antennas + i) * slots + row] + 0),
    );
    const extras = omitUndefined({
      constellation: spec.constellation === DEFAULT_CONSTELLATION ? undefined : spec.constellation,
      rotation: spec.rotation === 0 ? undefined : anglesOf(genome),
      weights: sameValues(weights, UNIT_WEIGHTS) ? undefined : weights,
      groups: spec.groups,
    });
    return {
      kind: "stbc",
      name: `stbc-${symbols}-${antennas}-${slots}`,
      A: matrices.slice(0, symbols),
      B: matrices.slice(symbols),
      ...extras,
    };
  }

  function setAngle(genome: Genome, symbol: number, degrees: number): void {
    genome[firstAngle + symbol] = columns.geneOfAngle(degrees);
  }

  function genomeOf(start: StbcDesign): Genome {
    const size = sizeOf(start);
    requireFit(
      size.symbols === symbols && size.antennas === antennas && size.slots === slots,
      `it is a (${Object.values(size)}) code`,
    );
    const entries = [...start.A, ...start.B].flatMap((matrix) =>
      range(antennas).flatMap((i) => matrix.map((row) => row[i])),
    );
    requireFit(
      entries.every((entry) => typeof entry === "number"),
      "its matrices are complex, and the search is over real ones",
    );
    const keepsPairs = !spec.groups && spec.rotation === 0;
    requireFit(
      keepsPairs || sameValues(mappingOf(start), naturalMapping(symbols)),
      "it has a mapping of its own, which the groups or the rotation would not follow",
    );
    const genome = allocateGenes(columns.space);
    columns.setEntries(genome, Float64Array.from(entries));
    for (const s of range(angleGenes)) setAngle(genome, s, start.rotation?.[s] ?? 0);
    return genome;
  }

  const key = (genome: Genome): string => nameOf(columns.entries(genome), anglesOf(genome));
  return { columns, coefficients, anglesOf, setAngle, design, genomeOf, key };
}
