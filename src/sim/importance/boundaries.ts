import { addMultiple, dot, range } from "../../math/arrays.js";
import { linearAlgebra } from "../../math/hermitian.js";
import type { Random } from "../../math/random.js";
import type { Codeword, CodewordSource } from "./codewords.js";
import { addProducts, squaredLength } from "./gram.js";

/** MMSE also errs through interference, with no large noise, so this share of the noise is left as it is. */
const UNMOVED_SHARE = 1 / 4;

/** Zero forcing prefers another point of one unit where Re⟨noise, `matrix` · K⁺ᴴ⟩ passes `threshold`. */
interface Boundary {
  readonly matrix: Float64Array;
  readonly threshold: number;
}

/** The matrices that read each component off a codeword, or `undefined` unless the components span all codewords. */
export function dualMatrices({ flat }: CodewordSource): Float64Array[] | undefined {
  if (flat.length !== flat[0].length) return undefined;
  const decomposition = new (linearAlgebra().SingularValueDecomposition)(flat.map((matrix) => [...matrix]));
  if (!(decomposition.condition < 1e6)) return undefined;
  const inverse = decomposition.inverse();
  return range(flat.length).map((component) => Float64Array.from(inverse.getColumn(component)));
}

/** Given the fades, centres the noise on a boundary of zero forcing, drawn in proportion to its Chernoff bound. */
export class Boundaries {
  /** For each unit and label. */
  private readonly lists: Boundary[][][];
  private readonly direction: Float64Array;

  constructor(
    private readonly source: CodewordSource,
    duals: readonly Float64Array[],
  ) {
    const { units, outputs } = source.scheme.model;
    this.direction = new Float64Array(2 * outputs);
    this.lists = units.map(({ components, points }) =>
      points.map((from) =>
        points
          .filter((to) => to !== from)
          .map((to) => {
            const step = Float64Array.from(to, (value, axis) => value - from[axis]);
            const matrix = new Float64Array(duals[0].length);
            for (const [axis, component] of components.entries())
              addMultiple(matrix, duals[component], step[axis]);
            return { matrix, threshold: squaredLength(step) / 2 };
          }),
      ),
    );
  }

  /** `inverse` is K⁺ᴴ, laid out as the gains are. */
  move(word: Codeword, inverse: Float64Array, noiseVariance: number, random: Random): void {
    if (random.uniform() < UNMOVED_SHARE) return;
    const { all, chances } = this.weigh(word, inverse, noiseVariance);
    let index = 0;
    for (let left = random.uniform(); index < all.length - 1 && left >= chances[index]; index++)
      left -= chances[index];
    const variance = this.face(all[index], word, inverse, noiseVariance);
    this.source.tiltNoise(word, this.direction, all[index].threshold / variance, noiseVariance);
  }

  /** The density of the noise after `move`, over the true one. */
  ratio(word: Codeword, inverse: Float64Array, noiseVariance: number): number {
    const { all, chances } = this.weigh(word, inverse, noiseVariance);
    let total = 0;
    for (const [index, boundary] of all.entries()) {
      if (chances[index] === 0) continue;
      const pull = boundary.threshold / this.face(boundary, word, inverse, noiseVariance);
      total += chances[index] * Math.exp(pull * (2 * dot(word.noise, this.direction) - boundary.threshold));
    }
    return UNMOVED_SHARE + (1 - UNMOVED_SHARE) * total;
  }

  private weigh(
    word: Codeword,
    inverse: Float64Array,
    noiseVariance: number,
  ): { all: Boundary[]; chances: number[] } {
    const all: Boundary[] = [];
    for (let unit = 0; unit < this.lists.length; unit++) all.push(...this.lists[unit][word.labels[unit]]);
    const exponents = all.map(
      (boundary) => boundary.threshold ** 2 / this.face(boundary, word, inverse, noiseVariance),
    );
    const least = Math.min(...exponents);
    const masses = exponents.map((exponent) => Math.exp(least - exponent));
    const total = masses.reduce((a, b) => a + b);
    return { all, chances: masses.map((mass) => mass / total) };
  }

  /** Fills `direction` with a boundary's normal, and returns the noise's variance along it. */
  private face({ matrix }: Boundary, word: Codeword, inverse: Float64Array, noiseVariance: number): number {
    this.direction.fill(0);
    addProducts(this.direction, matrix, this.source.scheme.channel.antennas, inverse, 1);
    return this.source.varianceAlong(word, this.direction, noiseVariance);
  }
}
