import type { Tensor } from "../../math/tensor.js";
import type { Design } from "./design.js";

/** A design as MATLAB and NumPy hold it. A stack of matrices has its index first. */
export type Variables = Readonly<Record<string, Tensor | string>>;

/** How a family's designs travel to other programs and back. */
export interface FamilyExchange<D extends Design> {
  /** How to read the variables, in a few sentences that every export carries. */
  readonly conventions?: string;
  toVariables?(design: D): Variables;
  /** The keys of a design from variables, or from the one called `matrix` where a file gave no names. */
  fromVariables?(variables: Variables): Record<string, unknown>;
}
