import { sameValues } from "../../../math/arrays.js";
import type { Constellation } from "../../../sim/constellation.js";
import { distanceTable } from "../design.js";

/** The power of the distance by which a difference weighs less in `closeness`. */
const SHARPNESS = 1.5;

/** For one measure of distance: its value for the labels c and c ⊕ δ at [δ · q + c], and its least for each δ. */
export interface Measure {
  readonly values: Float64Array;
  readonly least: Float64Array;
}

/** The squared distances between labels, and their logarithms, for a constellation whose labelling may change. */
export class LabelDistances {
  readonly logs: Measure;
  readonly squares: Measure;
  /** For each δ, its least squared distance to the power −SHARPNESS. */
  readonly closeness: Float64Array;
  /** Of the points a and b, at [a · q + b]. */
  private readonly pointDistances: Float64Array;
  private readonly pointLogs: Float64Array;
  /** Which point each label had when the tables were made. */
  private readonly labelling: Int32Array;

  constructor(constellation: Constellation) {
    const q = constellation.points.length;
    const table = distanceTable(constellation);
    this.pointDistances = table.map((_, at) => table[(Math.floor(at / q) ^ (at % q)) * q + (at % q)]);
    this.pointLogs = this.pointDistances.map((square) => (square > 0 ? Math.log(square) : 0));
    [this.logs, this.squares] = [0, 1].map(() => ({
      values: new Float64Array(q * q),
      least: new Float64Array(q),
    }));
    this.closeness = new Float64Array(q);
    this.labelling = new Int32Array(q).fill(-1);
  }

  /** For each δ, the z with 1/(1 + ρz) equal to the mean of that term over the labels. */
  typicalDistances(rho: number): Float64Array {
    const q = this.labelling.length;
    return this.squares.least.map((_, delta) => {
      let mean = 0;
      for (let at = delta * q; at < (delta + 1) * q; at++)
        mean += 1 / (1 + rho * this.squares.values[at]) / q;
      return (1 / mean - 1) / rho;
    });
  }

  /** Takes the point of each label. */
  load(labelling: Int32Array): void {
    if (sameValues(labelling, this.labelling)) return;
    const q = this.labelling.length;
    const { logs, squares } = this;
    this.labelling.set(labelling);
    for (let delta = 1; delta < q; delta++) {
      let nearest = labelling[0] * q + labelling[delta];
      for (let label = 0; label < q; label++) {
        const pair = labelling[label] * q + labelling[label ^ delta];
        squares.values[delta * q + label] = this.pointDistances[pair];
        logs.values[delta * q + label] = this.pointLogs[pair];
        if (this.pointDistances[pair] < this.pointDistances[nearest]) nearest = pair;
      }
      squares.least[delta] = this.pointDistances[nearest];
      logs.least[delta] = this.pointLogs[nearest];
      this.closeness[delta] = Math.exp(-SHARPNESS * logs.least[delta]);
    }
  }
}
