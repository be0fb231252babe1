import { InputError } from "../../common/errors.js";
import { dot, range, sum } from "../../math/arrays.js";
import { lowRankFactor } from "../../math/hermitian.js";
import { Random } from "../../math/random.js";
import type { LinearModel } from "../linear/model.js";
import { axesOf } from "./axes.js";

/** Zero forcing needs the columns of H to be independent. If they are for any fading, they are for a random one. */
export function checkSeparable({ units, responses, fades, outputs }: LinearModel): void {
  const random = Random.fromSeed(0, "a channel of full rank");
  const gains = range(2 * fades).map(() => random.normal());
  const H = responses.map((column) =>
    column.map((terms) => sum(terms.map(({ fade, weight }) => weight * gains[fade]))),
  );
  const columns = units.flatMap((unit) =>
    axesOf(unit).map(({ direction }) => {
      const column = range(2 * outputs).map((output) =>
        dot(
          direction,
          unit.components.map((component) => H[component][output]),
        ),
      );
      const length = Math.sqrt(dot(column, column)) || 1;
      return column.map((value) => value / length);
    }),
  );
  const rank = lowRankFactor(columns.length, (a, b) => [dot(columns[a], columns[b]), 0], 1e-11).length;
  if (rank === columns.length) return;
  const cause =
    columns.length > 2 * outputs
      ? `only ${2 * outputs} real values are received`
      : `this code leaves only ${rank} of the received values independent`;
  throw new InputError(
    `zero forcing cannot separate the ${columns.length} real components of a codeword, since ${cause}; use mmse or ml, or more receivers`,
    ["detector"],
  );
}
