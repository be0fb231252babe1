import type { Unit } from "../constellation.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** The rows that a detector of y = Hd + n reads and writes. */
export interface Receiver {
  readonly space: Workspace;
  readonly units: readonly Unit[];
  /** The row of each entry at [component][output], or 0 where it is always zero. */
  readonly H: readonly (readonly Address[])[];
  /** For the rows of H that have one, the row that holds exactly their negative. */
  readonly opposites: ReadonlyMap<Address, Address>;
  /** A row for each real output. */
  readonly received: Address;
  /** A row for each unit, with labels that are likely to be right. They change the speed, and no decision. */
  readonly hints: Address;
  /** A row for each unit. */
  readonly decided: Address;
  /** A row for each bit. */
  readonly llrs: Address;
}

/** The rows of a group's metric dᵀDd − 2zᵀd. `D` follows the group's `entries`. */
export interface Statistics {
  readonly D: readonly Address[];
  readonly z: readonly Address[];
  /** Computes them for the codewords that are in place, unless they are always up to date. */
  fill?(): void;
}

/** Fills a group's rows of `decided` or of `llrs`. */
export type Detect = (noiseVariance: number) => void;
