import { range } from "../../math/arrays.js";
import { type Complex, phasor, scaled, toEntry } from "../../math/complex.js";
import { tabulate } from "../../math/matrix.js";
import type { CatalogEntry } from "../contract/family.js";
import type { GrassmannianDesign } from "./design.js";

type Entry = CatalogEntry<GrassmannianDesign>;
type Vectors = GrassmannianDesign["vectors"];

const root = (power: number, order: number): Complex => phasor((2 * Math.PI * (power % order)) / order);
const axes = (dimension: number): Vectors => tabulate(dimension, dimension, (i, k) => Number(i === k));

/** Some columns of the Fourier matrix of order `size`. */
export function harmonicVectors(size: number, exponents: readonly number[]): Vectors {
  return tabulate(size, exponents.length, (line, k) =>
    toEntry(scaled(root(line * exponents[k], size), exponents.length ** -0.5)),
  );
}

function orthogonal(dimension: number): Entry {
  return {
    source: `${dimension} orthogonal lines, as in non-coherent FSK`,
    build: () => ({ vectors: axes(dimension) }),
  };
}

function differenceSet(size: number, exponents: readonly number[]): Entry {
  return {
    source: `The harmonic frame of the difference set {${exponents.join(", ")}} modulo ${size}, which meets the Welch bound`,
    build: () => ({ vectors: harmonicVectors(size, exponents) }),
  };
}

/** All cyclic shifts of a vector, each under all steady turns of its phases. */
function equiangular(first: readonly Complex[]): Entry {
  const d = first.length;
  const entry = (line: number, k: number): Vectors[0][0] => {
    const [re, im] = first[(k + Math.floor(line / d)) % d];
    const [cos, sin] = root(line * k, d);
    return toEntry([re * cos - im * sin, re * sin + im * cos]);
  };
  return {
    source: `${d * d} equiangular lines in ${d} dimensions (a SIC), which meet the Welch bound`,
    build: () => ({ vectors: tabulate(d * d, d, entry) }),
  };
}

/** For a prime d: the axes, and d bases of chirps. */
function unbiasedBases(d: number): Entry {
  const chirp = (line: number, k: number): Complex =>
    d === 2 ? root(line * k, 4) : root(Math.floor(line / d) * k * k + line * k, d);
  return {
    source: `${d + 1} mutually unbiased bases in ${d} dimensions, which meet the orthoplex bound`,
    build: () => ({
      vectors: [
        ...axes(d),
        ...range(d * d).map((line) => range(d).map((k) => toEntry(scaled(chirp(line, k), d ** -0.5)))),
      ],
    }),
  };
}

export const grassmannianCatalog: Record<string, Entry> = {
  "lines-orthogonal-2": orthogonal(2),
  "lines-orthogonal-4": orthogonal(4),
  "lines-sic-2": equiangular([
    [Math.sqrt((3 + Math.sqrt(3)) / 6), 0],
    scaled(root(1, 8), Math.sqrt((3 - Math.sqrt(3)) / 6)),
  ]),
  "lines-sic-3": equiangular([0, Math.SQRT1_2, -Math.SQRT1_2].map((part): Complex => [part, 0])),
  "lines-mub-2": unbiasedBases(2),
  "lines-mub-3": unbiasedBases(3),
  "lines-mub-5": unbiasedBases(5),
  "lines-harmonic-7": differenceSet(7, [0, 1, 3]),
  "lines-harmonic-13": differenceSet(13, [0, 1, 3, 9]),
};
