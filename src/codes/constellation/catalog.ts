import { range } from "../../math/arrays.js";
import { grayPosition } from "../../math/bits.js";
import type { CatalogEntry } from "../contract/family.js";
import type { ConstellationDesign, Points } from "./design.js";

// Every set here has the least distance 1, so a product of them has too.

/** Every choice of a point from each factor. The first factor has the first bits and coordinates. */
export function productOf(factors: readonly Points[]): number[][] {
  return factors.reduce<number[][]>(
    (earlier, factor) => earlier.flatMap((first) => factor.map((second) => [...first, ...second])),
    [[]],
  );
}

export function grayPam(bits: number): number[][] {
  return range(2 ** bits).map((label) => [grayPosition(label) - (2 ** bits - 1) / 2]);
}

export function grayPsk(bits: number): number[][] {
  const size = 2 ** bits;
  const radius = size === 1 ? 0 : 0.5 / Math.sin(Math.PI / size);
  return range(size).map((label) => {
    const angle = (2 * Math.PI * grayPosition(label)) / size;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/**
 * A square, or for 1 and 3 bits a rectangle. For 5, 7, … bits it is a cross, which has no Gray labels: the outer
 * columns of the Gray rectangle are folded onto its top and bottom (after Smith 1975).
 */
export function grayQam(bits: number): number[][] {
  const rectangle = productOf([grayPam(Math.ceil(bits / 2)), grayPam(bits >> 1)]);
  if (bits % 2 === 0 || bits < 5) return rectangle;
  const quarter = 2 ** (bits >> 1) / 4;
  return rectangle.map(([x, y]) => {
    const [across, up] = [Math.abs(x), Math.abs(y)];
    if (across < 3 * quarter) return [x, y];
    const folded =
      up > quarter ? [across - 2 * quarter, 4 * quarter - up] : [4 * quarter - across, up + 2 * quarter];
    return [Math.sign(x) * folded[0], Math.sign(y) * folded[1]];
  });
}

export function qamName(bits: number): string {
  return ["silence", "bpsk", "qpsk"][bits] ?? `qam${2 ** bits}`;
}

export function pskName(bits: number): string {
  return bits < 3 ? qamName(bits) : `psk${2 ** bits}`;
}

type Entry = CatalogEntry<ConstellationDesign>;

function qamEntry(bits: number): [string, Entry] {
  const shape = bits % 2 === 0 ? "Square" : bits < 5 ? "Rectangular" : "Cross";
  const source = `${shape} QAM with ${shape === "Cross" ? "nearly " : ""}Gray labels`;
  return [qamName(bits), { source, build: () => ({ points: grayQam(bits) }) }];
}

function pskEntry(bits: number): [string, Entry] {
  return [pskName(bits), { source: "PSK with Gray labels", build: () => ({ points: grayPsk(bits) }) }];
}

function twice([name, { source, build }]: [string, Entry]): [string, Entry] {
  const points = (): number[][] => productOf([build().points, build().points]);
  return [
    `${name}-x2`,
    { source: `${source}, in each of two channel uses`, build: () => ({ points: points() }) },
  ];
}

export const constellationCatalog: Record<string, Entry> = Object.fromEntries([
  ...range(10).map((i) => qamEntry(i + 1)),
  ...[3, 4, 5].map(pskEntry),
  ...[qamEntry(2), pskEntry(3), qamEntry(4)].map(twice),
]);
