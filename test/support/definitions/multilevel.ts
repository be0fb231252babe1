import { choices, least, upTo } from "../plain.js";

/**
 * For each level, the diversity and the product distance inside its subsets. Level l, from 1, has the cosets of
 * the first L − l + 1 rows of P.
 */
export function subsetDistances({ q, polynomial, P, maps }) {
  const times = (a, b) =>
    b === 0 ? 0 : (b & 1 ? a : 0) ^ times(2 * a >= q ? (2 * a) ^ polynomial : 2 * a, b >> 1);
  const span = (rows) =>
    choices(rows.map(() => upTo(q))).map((factors) =>
      maps.map((_, j) => rows.reduce((sum, row, i) => sum ^ times(factors[i], row[j]), 0)),
    );
  const weight = (word) => word.filter((element) => element !== 0).length;
  const points = span(P);
  return P.map((_, level) => {
    const differences = span(P.slice(0, P.length - level)).slice(1);
    const diversity = least(differences.map(weight));
    const product = (point, word) =>
      maps.reduce(
        (sofar, map, j) => sofar * (word[j] ? Math.abs(map[point[j]] - map[point[j] ^ word[j]]) : 1),
        1,
      );
    const lightest = differences.filter((word) => weight(word) === diversity);
    return {
      diversity,
      productDistance: least(lightest.map((word) => least(points.map((point) => product(point, word))))),
    };
  });
}
