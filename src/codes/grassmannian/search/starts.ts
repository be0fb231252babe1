// Starts with a random symmetry. A descent keeps the symmetry, so it has far fewer ways to go wrong, and many of the
// best packings have one. Nothing here knows which symmetry suits which size.
import { range } from "../../../math/arrays.js";
import type { Random } from "../../../math/random.js";
import { joinLines, type Lines, normalise, randomLines } from "../lines.js";
import { orbitOf, spreadingTurn } from "../orbits.js";
import { largestSquare } from "./kernel.js";
import { logUniform } from "./local-search.js";

const SHORT_ORBIT_TRIES = 8;
/** Two lines this close are one, and no descent could part them. */
const SAME_LINE = 0.999;

const divisorsOf = (count: number): number[] => range(count + 1).filter((divisor) => count % divisor === 0);

/** At most `size` lines that one turn of the given order maps onto each other. */
export function cyclicStart(dimension: number, size: number, order: number, random: Random): Lines {
  const turn = spreadingTurn(
    dimension,
    order,
    Math.floor(logUniform(1, order > 12 ? 200 : 20, random)),
    2,
    random,
  );
  const orbits = range(Math.floor(size / order)).map(() =>
    orbitOf(randomLines(dimension, 1, random).parts, turn),
  );
  let left = size % order;
  for (let tries = 0; tries < SHORT_ORBIT_TRIES && left > 0; tries++) {
    // A line comes back after `length` steps if all its coordinates have then turned alike.
    const lengths = divisorsOf(order).filter((length) => length <= left);
    const length = lengths[random.below(lengths.length)];
    const chosen = turn.exponents[random.below(dimension)];
    const parts = randomLines(dimension, 1, random).parts.map((part, at) =>
      ((turn.exponents[at >> 1] - chosen) * length) % order === 0 ? part : 0,
    );
    const orbit = orbitOf(normalise({ dimension, parts }).parts, turn, length);
    if (largestSquare(joinLines(dimension, [...orbits, orbit])) > SAME_LINE) continue;
    orbits.push(orbit);
    left -= length;
  }
  return joinLines(dimension, orbits);
}

/** The periods that `shiftStart` can take without making more than twice `size` lines. */
export function shiftPeriods(dimension: number, size: number): number[] {
  return divisorsOf(dimension).filter((period) => period > 1 && period * period <= 2 * size);
}

/** At least `size` lines, in orbits of the shifts and turns within runs of `period` coordinates (the Weyl–Heisenberg group). */
export function shiftStart(dimension: number, size: number, period: number, random: Random): Lines {
  const turn = { order: period, exponents: range(dimension).map((k) => k % period) };
  const run = 2 * period;
  const orbits = range(Math.ceil(size / period ** 2)).flatMap(() => {
    const { parts } = randomLines(dimension, 1, random);
    return range(period).map((shift) =>
      orbitOf(
        parts.map((_, at) => parts[at - (at % run) + ((at + 2 * shift) % run)]),
        turn,
      ),
    );
  });
  return joinLines(dimension, orbits);
}
