import { range } from "./arrays.js";

/** GF(2^k) for k up to 8. An element is its polynomial in α, with the lowest bit for α⁰, and a sum is an XOR. */
export class GaloisField {
  private constructor(
    readonly polynomial: number,
    /** α⁰ … α^(q−2). */
    private readonly powers: readonly number[],
    private readonly logarithms: readonly number[],
  ) {}

  /** `undefined` where the polynomial is not primitive of the degree that `size` needs. */
  static of(size: number, polynomial: number): GaloisField | undefined {
    if (polynomial < size || polynomial >= 2 * size || polynomial % 2 === 0) return undefined;
    const powers = [1];
    while (powers.length < size - 1) {
      const shifted = 2 * powers[powers.length - 1];
      powers.push(shifted >= size ? shifted ^ polynomial : shifted);
    }
    if (new Set(powers).size < size - 1) return undefined;
    return new GaloisField(
      polynomial,
      powers,
      range(size).map((element) => powers.indexOf(element)),
    );
  }

  /** With the least primitive polynomial. */
  static standard(size: number): GaloisField {
    for (let polynomial = size + 1; ; polynomial += 2) {
      const field = GaloisField.of(size, polynomial);
      if (field) return field;
    }
  }

  get size(): number {
    return this.logarithms.length;
  }

  /** α to the given power. */
  power(exponent: number): number {
    return this.powers[exponent % this.powers.length];
  }

  /** Of an element other than 0. */
  logarithm(element: number): number {
    return this.logarithms[element];
  }

  times(a: number, b: number): number {
    return a === 0 || b === 0 ? 0 : this.power(this.logarithms[a] + this.logarithms[b]);
  }

  inverse(element: number): number {
    return this.power(this.powers.length - this.logarithms[element]);
  }

  /** Σ factors[i] · rows[i]. */
  combine(factors: ArrayLike<number>, rows: readonly (readonly number[])[]): number[] {
    return rows[0].map((_, column) =>
      rows.reduce((total, row, i) => total ^ this.times(factors[i], row[column]), 0),
    );
  }

  /** A basis of the factors whose combination of `rows` is zero in all of `columns`. */
  kernel(rows: readonly (readonly number[])[], columns: readonly number[]): number[][] {
    let basis = rows.map((row, i) => ({ row: [...row], factors: rows.map((_, j) => Number(i === j)) }));
    for (const column of columns) {
      const pivot = basis.find(({ row }) => row[column] !== 0);
      if (!pivot) continue;
      basis = basis
        .filter((entry) => entry !== pivot)
        .map(({ row, factors }) => {
          const mix = [1, this.times(row[column], this.inverse(pivot.row[column]))];
          return {
            row: this.combine(mix, [row, pivot.row]),
            factors: this.combine(mix, [factors, pivot.factors]),
          };
        });
    }
    return basis.map(({ factors }) => factors);
  }
}
