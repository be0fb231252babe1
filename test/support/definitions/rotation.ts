import { abs2, add, choices, complex, least, mul, total } from "../plain.js";
import { differencesOf, latticePoints } from "./points.js";

/** The distances of x = s·matrix over every difference of symbols, with the matrix scaled to keep the energy. */
export function rotatedDistances({ matrix, constellation }) {
  const rows = matrix.map((row) => row.map(complex));
  const scale = rows.length / total(rows.flat().map(abs2));
  const steps = differencesOf(latticePoints(constellation));
  const differing = choices(rows.map(() => steps))
    .slice(1)
    .map((s) =>
      rows
        .map((_, j) => scale * abs2(s.reduce((sum, symbol, i) => add(sum, mul(symbol, rows[i][j])), [0, 0])))
        .filter((square) => square > 1e-18),
    );
  const diversity = least(differing.map(({ length }) => length));
  const products = differing.flatMap((squares) =>
    squares.length === diversity ? [squares.reduce((a, b) => a * b)] : [],
  );
  return {
    diversity,
    productDistance: Math.sqrt(least(products)),
    euclideanDistance: Math.sqrt(least(differing.map(total))),
  };
}
