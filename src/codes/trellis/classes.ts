import { classCount, type Layout, parallelClass, TRANSFORM_BITS, TRANSFORM_MASK } from "./layout.js";
import { multiply, UNITS } from "./quaternions.js";

/** Right multiplication by a unit sends coordinate `axes[i]`, times `signs[i]`, to coordinate i. */
const TURNS = UNITS.map((unit) => {
  const images = [0, 1, 2, 3].map((axis) =>
    multiply(
      [0, 1, 2, 3].map((i) => Number(i === axis)),
      unit,
    ),
  );
  const axes = [0, 1, 2, 3].map((i) => images.findIndex((image) => image[i] !== 0));
  return { axes, signs: axes.map((axis, i) => images[axis][i]) };
});

/** Terms below e^−this of the largest are left out of a soft minimum. */
const NEGLIGIBLE = 18;

/** The squared distances between the points that two labels compare, by class, computed when first asked for. */
export class ClassDistances {
  private readonly least: Float64Array;
  private readonly turned: Float64Array;
  private readonly slopes: Float64Array;
  private readonly squares: Float64Array;
  private points: Float64Array = new Float64Array(0);

  constructor(private readonly layout: Layout) {
    this.least = new Float64Array(classCount(layout));
    this.turned = new Float64Array(4 * layout.size);
    this.slopes = new Float64Array(4 * layout.size);
    this.squares = new Float64Array(layout.size ** 2);
  }

  /** Call it again whenever the points change. */
  load(points: Float64Array): void {
    this.points = points;
    this.least.fill(Number.NaN);
  }

  /** As `load`, where only one subset changed. */
  forget(subset: number): void {
    for (let id = 0; id < this.least.length; id++) {
      const [first, second] = this.subsetsOf(id);
      if (first === subset || second === subset) this.least[id] = Number.NaN;
    }
  }

  leastOf(id: number): number {
    if (Number.isNaN(this.least[id])) this.least[id] = this.measure(id);
    return this.least[id];
  }

  /**
   * The mean over the first subset of Σ exp(−β(d² − least d²)) over the second. With a `gradient`, it adds there
   * `pull` times the mean of each d²'s gradient under those weights.
   */
  softCount(id: number, beta: number, gradient?: Float64Array, pull = 0): number {
    const { size } = this.layout;
    const { points, turned, slopes, squares } = this;
    const least = this.measure(id);
    const reach = least + NEGLIGIBLE / beta;
    let total = 0;
    for (let pair = 0; pair < squares.length; pair++) {
      squares[pair] = squares[pair] < reach ? Math.exp(beta * (least - squares[pair])) : 0;
      total += squares[pair];
    }
    if (!gradient) return total / size;
    const [first, second, unit] = this.subsetsOf(id);
    slopes.fill(0);
    for (let pair = 0; pair < squares.length; pair++) {
      if (squares[pair] === 0) continue;
      const own = 4 * (first * size + Math.floor(pair / size));
      const other = 4 * (pair % size);
      for (let axis = 0; axis < 4; axis++) {
        const step = ((2 * pull * squares[pair]) / total) * (points[own + axis] - turned[other + axis]);
        gradient[own + axis] += step;
        slopes[other + axis] -= step;
      }
    }
    const { axes, signs } = TURNS[unit];
    for (let at = 0; at < slopes.length; at++)
      gradient[4 * second * size + (at & ~3) + axes[at & 3]] += signs[at & 3] * slopes[at];
    return total / size;
  }

  private subsetsOf(id: number): [first: number, second: number, unit: number] {
    const parallel = id - parallelClass(this.layout, 0);
    if (parallel >= 0) return [parallel, parallel, 0];
    const pair = id >> TRANSFORM_BITS;
    return [Math.floor(pair / this.layout.subsets), pair % this.layout.subsets, id & TRANSFORM_MASK];
  }

  /** Fills `squares`, and returns their least. */
  private measure(id: number): number {
    const { size } = this.layout;
    const { points, turned, squares } = this;
    const [first, second, unit] = this.subsetsOf(id);
    const { axes, signs } = TURNS[unit];
    for (let at = 0; at < turned.length; at++)
      turned[at] = signs[at & 3] * points[4 * second * size + (at & ~3) + axes[at & 3]];
    const isParallel = id >= parallelClass(this.layout, 0);
    let least = Infinity;
    for (let i = 0, pair = 0; i < size; i++) {
      const own = 4 * (first * size + i);
      const a = points[own];
      const b = points[own + 1];
      const c = points[own + 2];
      const d = points[own + 3];
      for (let at = 0; at < turned.length; at += 4, pair++) {
        const square =
          isParallel && at === 4 * i
            ? Infinity
            : (a - turned[at]) ** 2 +
              (b - turned[at + 1]) ** 2 +
              (c - turned[at + 2]) ** 2 +
              (d - turned[at + 3]) ** 2;
        squares[pair] = square;
        if (square < least) least = square;
      }
    }
    return least;
  }
}
