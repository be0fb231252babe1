import { range } from "../../../math/arrays.js";
import type { Random } from "../../../math/random.js";
import type { Point } from "../design.js";
import { leastSquaredDistance, squaredDistance } from "../points.js";
import { averagePower, innerPoints, powerOf } from "./grid.js";

/** The grid's inner points that a packing may use, for each point that it needs. */
const POOL_FACTOR = 24;
/** Least squared distances to try. The powers of two give the densest packings, and so are tried most. */
const THRESHOLDS = [2, 2, 3, 4, 4, 4, 6, 8, 8];

/** Packs points of the grid at a least distance from each other, with little power. */
export class GridPacker {
  readonly pool: readonly Point[];
  private readonly powers: Float64Array;
  /** By threshold: for each point, those that it rules out. */
  private readonly conflicts: Int32Array[][] = [];

  constructor(private readonly size: number) {
    this.pool = innerPoints(Math.min(POOL_FACTOR * size, 3000));
    this.powers = Float64Array.from(this.pool, powerOf);
  }

  /** The best τ²/P of some random packings, for one random threshold. `hollow` leaves out the points of less power. */
  best(
    tries: number,
    random: Random,
    hollow: number,
    accepts: (points: Point[]) => boolean,
  ): { points: Point[]; merit: number } | undefined {
    const threshold = THRESHOLDS[random.below(THRESHOLDS.length)];
    const packings = range(tries).flatMap(() => {
      const points = this.pack(threshold, random, hollow);
      return points && accepts(points)
        ? [{ points, merit: leastSquaredDistance(points, points) / averagePower(points) }]
        : [];
    });
    return packings.sort((a, b) => b.merit - a.merit)[0];
  }

  /** Takes, among the free points of least power, one that rules out the fewest others, with a little chance in it. */
  private pack(threshold: number, random: Random, hollow: number): Point[] | undefined {
    const { pool, powers } = this;
    this.conflicts[threshold] ??= pool.map((point) =>
      Int32Array.from(range(pool.length).filter((other) => squaredDistance(point, pool[other]) < threshold)),
    );
    const conflicts = this.conflicts[threshold];
    const isFree = Uint8Array.from(powers, (power) => Number(power >= hollow));
    const noise = 4 * random.uniform() ** 2;
    const taken: Point[] = [];
    while (taken.length < this.size) {
      const first = isFree.indexOf(1);
      if (first < 0) return undefined;
      let [best, fewest] = [first, Infinity];
      for (let point = first; powers[point] === powers[first]; point++) {
        if (!isFree[point]) continue;
        let lost = (noise + 0.01) * random.uniform();
        for (const other of conflicts[point]) lost += isFree[other];
        if (lost < fewest) [best, fewest] = [point, lost];
      }
      taken.push(pool[best]);
      for (const other of conflicts[best]) isFree[other] = 0;
    }
    return taken;
  }
}
