import { omitUndefined } from "../../common/schema.js";
import { range } from "../../math/arrays.js";
import type { Entry } from "../../math/complex.js";
import { LIMITS, mappingOf, type StbcDesign, sizeOf } from "./design.js";

/**
 * `times` codewords in a row as one code, so that they share a fade and a frame. They do not interfere, so each is
 * still decided alone. It is `undefined` where that would be too large a design.
 */
export function repeated(design: StbcDesign, times: number): StbcDesign | undefined {
  const { symbols, antennas, slots } = sizeOf(design);
  if (times * symbols > LIMITS.symbols || times * slots > LIMITS.slots) return undefined;
  const silence = (words: number): Entry[][] => range(words * slots).map(() => range(antennas).map(() => 0));
  const eachWord = <Item>(items: (word: number) => readonly Item[]): Item[] => range(times).flatMap(items);
  const [A, B] = [design.A, design.B].map((matrices) =>
    eachWord((word) => matrices.map((matrix) => [...silence(word), ...matrix, ...silence(times - 1 - word)])),
  );
  const own = mappingOf(design);
  const mapping = [own.slice(0, symbols), own.slice(symbols)].flatMap((components) =>
    eachWord((word) => components.map((component) => component + 2 * symbols * word)),
  );
  const { kind, name, constellation, rotation } = design;
  const angles = rotation && eachWord(() => rotation);
  return omitUndefined({ kind, name, A, B, mapping, constellation, rotation: angles }) as StbcDesign;
}
