import { sha256 } from "../../../common/codec.js";
import { connectedGroups, range } from "../../../math/arrays.js";
import { namedConstellation } from "../../../sim/constellation.js";
import type { StbcSpec } from "../spec.js";

/** Entries that agree to this many parts in one are equal. */
const RESOLUTION = 1e5;

/**
 * Returns a function that names a code, whatever the order and the signs of its matrices, and with the
 * A's and the B's exchanged or not. Matrices that belong together, in a decodability group or as the two
 * components of a symbol whose components depend on each other, move together.
 */
export function stbcKey(spec: StbcSpec): (columns: Float64Array, angles: readonly number[]) => string {
  const { symbols, groups = [] } = spec;
  const isPaired =
    spec.rotation !== 0 || namedConstellation(spec.constellation).axes?.[1].length === undefined;
  const isReal = namedConstellation(spec.constellation).axes?.[1].length === 1;
  const share = (a: number, b: number): boolean =>
    groups.some((group) => group.includes(a) && group.includes(b));
  const blocks = connectedGroups(2 * symbols, (a, b) => share(a, b) || (isPaired && a >> 1 === b >> 1));

  return (columns, angles) => {
    const size = columns.length / (2 * symbols);
    const parts = range(2 * symbols).map((component) => {
      const start = ((component & 1) * symbols + (component >> 1)) * size;
      let [sign, text] = [0, ""];
      for (let at = 0; at < size; at++) {
        const entry = Math.round(columns[start + at] * RESOLUTION);
        sign ||= Math.sign(entry);
        if (entry !== 0) text += `${at}:${sign * entry},`;
      }
      return { sign: sign || 1, text };
    });
    const token = (component: number, exchange: number): string => {
      if (!isPaired) return `${(component & 1) ^ exchange}=${parts[component].text}`;
      // Changing one sign mirrors the symbol, which is the same as turning it the other way.
      const [real, imaginary] = [parts[component & ~1], parts[component | 1]];
      return `${real.text}/${imaginary.text}@${Math.round(real.sign * imaginary.sign * angles[component >> 1] * 1e3) + 0}`;
    };
    const [plain, exchanged] = [0, 1].map((exchange) =>
      blocks
        .map((block) =>
          block
            .map((component) => token(component, exchange))
            .sort()
            .join(" "),
        )
        .sort()
        .join("|"),
    );
    return sha256(isReal || plain < exchanged ? plain : exchanged);
  };
}
