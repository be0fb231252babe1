import { range } from "../../math/arrays.js";
import { plus, times } from "../../math/complex.js";
import { namedConstellation } from "../../sim/constellation.js";
import type { Drawing, Family, Metrics, ValidationPlan } from "../contract/family.js";
import { type Fields, fieldsToVariables, requireArray, variablesToFields } from "../contract/variables.js";
import { rotationBaselines } from "./baselines.js";
import { CYCLOTOMIC_DIMENSIONS, rotationCatalog } from "./catalog.js";
import { rotationDecodingCost, rotationHasEqualCodewords } from "./decoding.js";
import { normalisedMatrix, type RotationDesign, readRotationDesign } from "./design.js";
import { rotationLink } from "./link/link.js";
import { rotationMetrics } from "./metrics.js";
import { ROTATION_OBJECTIVES, type RotationFast } from "./search/objectives.js";
import { rotationProblem } from "./search/problem.js";
import { type RotationSpec, readRotationSpec, rotationSpecSchema } from "./spec.js";
import { rotationUsage } from "./usage.js";

const FIELDS: Fields = { constellation: "text", matrix: 2 };
const MOST_DRAWN = 1024;

function drawings(design: RotationDesign, { productDistribution }: Metrics): Drawing[] {
  const matrix = normalisedMatrix(design);
  const { points } = namedConstellation(design.constellation);
  const count = points.length ** matrix.length;
  const coordinate = (word: number, column: number): readonly [number, number] =>
    matrix.reduce(
      (total, row, i) =>
        plus(total, times(points[Math.floor(word / points.length ** i) % points.length], row[column])),
      [0, 0] as readonly [number, number],
    );
  const isReal = [...points, ...matrix.flat()].every(([, im]) => im === 0) && matrix.length > 1;
  const drawn = range(count <= MOST_DRAWN ? count : 0).map((word) => ({
    x: coordinate(word, 0)[0],
    y: isReal ? coordinate(word, 1)[0] : coordinate(word, 0)[1],
  }));
  const all: Drawing[] = [
    {
      type: "points",
      title: isReal ? "Codewords on the first two channels" : "Points on the first channel",
      axes: isReal ? ["Channel 1", "Channel 2"] : ["In phase", "Quadrature"],
      points: drawn,
    },
    {
      type: "spectrum",
      title: "Nearest product distances",
      unit: "Product distance (d_min = 1)",
      lines: (productDistribution ?? []) as [number, number][],
    },
  ];
  return all.slice(drawn.length > 0 ? 0 : 1);
}

/** Against the catalogue's rotation of the same dimension, or else of the next lower one, whose frames then differ. */
function validation({ matrix, constellation }: RotationDesign, { entries }: RotationSpec): ValidationPlan {
  const small =
    entries === "complex"
      ? ["shang-r2", "vandermonde-3", "rotation-4"]
      : ["rotation-2", "rotation-3", "rotation-4"];
  const large = CYCLOTOMIC_DIMENSIONS.findLast((dimension) => dimension <= matrix.length);
  return {
    against: large ? `cyclotomic-${large}` : small[matrix.length - 2],
    ebn0: [5, 10, 15, 20, 25],
    link: { modulation: constellation },
    measure: large && large < matrix.length ? "ber" : "fer",
  };
}

export const rotationFamily: Family<RotationDesign, RotationSpec, RotationFast> = {
  kind: "rotation",
  ...rotationUsage,
  objectives: ROTATION_OBJECTIVES,
  problemSchema: rotationSpecSchema,
  readProblem: readRotationSpec,
  problem: rotationProblem,
  readDesign: readRotationDesign,
  metrics: rotationMetrics,
  link: rotationLink,
  validation,
  catalog: rotationCatalog,
  baselines: rotationBaselines,
  decodingCost: rotationDecodingCost,
  hasEqualCodewords: rotationHasEqualCodewords,
  sheets: ({ matrix }) => [{ name: "R", rows: matrix, note: "x = sR" }],
  drawings,
  conventions:
    "A codeword is the row of symbols times the matrix, x = s * matrix, with one coordinate on each channel. " +
    "Distances are for a constellation of least distance 1, with the matrix scaled to keep the mean energy.",
  toVariables: (design) => fieldsToVariables(design, FIELDS),
  fromVariables: (variables) => ({
    ...variablesToFields(variables, FIELDS),
    matrix: requireArray(variables, "matrix", 2),
  }),
};
