import { combinations } from "../../../math/combinations.js";
import type { Complex } from "../../../math/complex.js";
import { type Matrix, tabulate } from "../../../math/matrix.js";

/** A square matrix by rows, in two flat arrays. */
export interface Flat {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/**
 * A unitary matrix as a product of Givens rotations, one for each pair of coordinates. A real rotation has an
 * angle, and a complex one an angle and then a phase. That leaves out a phase for each column, which a channel
 * cannot tell from its own.
 */
export class Givens {
  readonly parameters: number;
  private readonly planes: readonly (readonly number[])[];
  private readonly stride: number;

  constructor(
    readonly size: number,
    readonly isComplex: boolean,
  ) {
    this.planes = combinations(size, 2).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    this.stride = isComplex ? 2 : 1;
    this.parameters = this.stride * this.planes.length;
  }

  blank(): Flat {
    return { re: new Float64Array(this.size ** 2), im: new Float64Array(this.size ** 2) };
  }

  /** Writes the product into `out`. */
  compose(angles: Float64Array, out: Flat = this.blank()): Flat {
    out.re.fill(0);
    out.im.fill(0);
    for (let i = 0; i < this.size; i++) out.re[i * this.size + i] = 1;
    for (let plane = 0; plane < this.planes.length; plane++) this.turn(out, plane, angles, 1);
    return out;
  }

  matrix(angles: Float64Array): Matrix {
    const { re, im } = this.compose(angles);
    return tabulate(
      this.size,
      this.size,
      (row, column): Complex => [re[row * this.size + column], im[row * this.size + column]],
    );
  }

  /** From a function's derivatives by the entries of the product to those by the angles. It overwrites both matrices. */
  pullBack(angles: Float64Array, product: Flat, slopes: Flat, gradient: Float64Array): void {
    const { size, stride } = this;
    for (let plane = this.planes.length - 1; plane >= 0; plane--) {
      const [a, b] = this.planes[plane];
      const phase = stride === 2 ? angles[2 * plane + 1] : 0;
      const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
      const { re, im } = product;
      // Raising the angle turns the two columns further. Raising the phase turns column b before the rotation, and back after it.
      let byAngle = 0;
      for (let i = a, j = b; i < size * size; i += size, j += size) {
        byAngle +=
          slopes.re[i] * (re[j] * cosine - im[j] * sine) + slopes.im[i] * (re[j] * sine + im[j] * cosine);
        byAngle -=
          slopes.re[j] * (re[i] * cosine + im[i] * sine) + slopes.im[j] * (im[i] * cosine - re[i] * sine);
      }
      const after = this.twist(product, slopes, b);
      this.turn(product, plane, angles, -1);
      this.turn(slopes, plane, angles, -1);
      gradient[stride * plane] = byAngle;
      if (stride === 2) gradient[2 * plane + 1] = this.twist(product, slopes, b) - after;
    }
  }

  /** The angles of a unitary matrix, by undoing its rotations in turn. */
  decompose(matrix: Matrix): Float64Array {
    const { size, stride } = this;
    // Work on the adjoint, so that taking a rotation off the left is a turn of columns.
    const rest = this.blank();
    for (const [row, entries] of matrix.entries()) {
      for (const [column, [re, im]] of entries.entries())
        [rest.re[column * size + row], rest.im[column * size + row]] = [re, -im];
    }
    const angles = new Float64Array(this.parameters);
    this.planes.forEach(([a, b], plane) => {
      const [i, j] = [a * size + a, a * size + b];
      if (stride === 1) angles[plane] = Math.atan2(rest.re[j], rest.re[i]);
      else {
        const phase = Math.atan2(rest.im[i], rest.re[i]) - Math.atan2(rest.im[j], rest.re[j]);
        angles.set(
          [Math.atan2(Math.hypot(rest.re[j], rest.im[j]), Math.hypot(rest.re[i], rest.im[i])), phase],
          2 * plane,
        );
      }
      this.turn(rest, plane, angles, 1);
    });
    return angles;
  }

  /** The derivative by a phase on one column. */
  private twist({ re, im }: Flat, slopes: Flat, column: number): number {
    let total = 0;
    for (let at = column; at < re.length; at += this.size)
      total += slopes.im[at] * re[at] - slopes.re[at] * im[at];
    return total;
  }

  /** Columns (a, b) become (c·a + s·e^{jφ}·b, c·b − s·e^{−jφ}·a). A `direction` of −1 undoes it. */
  private turn({ re, im }: Flat, plane: number, angles: Float64Array, direction: number): void {
    const [a, b] = this.planes[plane];
    const angle = direction * angles[this.stride * plane];
    const phase = this.stride === 2 ? angles[2 * plane + 1] : 0;
    const c = Math.cos(angle);
    const sr = Math.sin(angle) * Math.cos(phase);
    const si = Math.sin(angle) * Math.sin(phase);
    for (let i = a, j = b; i < re.length; i += this.size, j += this.size) {
      const ar = re[i];
      const ai = im[i];
      re[i] = c * ar + sr * re[j] - si * im[j];
      im[i] = c * ai + sr * im[j] + si * re[j];
      re[j] = c * re[j] - sr * ar - si * ai;
      im[j] = c * im[j] - sr * ai + si * ar;
    }
  }
}
