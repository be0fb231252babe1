import type { GaloisField } from "../../../math/galois.js";
import { type CodeObjective, numberOrNone } from "../../objectives/objective.js";
import type { MultilevelDesign } from "../design.js";
import { multilevelMetrics } from "../metrics.js";
import type { MultilevelSpec } from "../spec.js";
import { leastProduct } from "./least-product.js";

export type MultilevelFast = (
  field: GaloisField,
  P: readonly (readonly number[])[],
  maps: readonly Int32Array[],
) => number;
type MultilevelObjective = CodeObjective<MultilevelDesign, MultilevelSpec, MultilevelFast>;

const productDistance: MultilevelObjective = {
  name: "productDistance",
  better: "higher",
  value: (design) => numberOrNone(multilevelMetrics(design).productDistance),
  fast: leastProduct,
};

export const MULTILEVEL_OBJECTIVES: readonly MultilevelObjective[] = [productDistance];
