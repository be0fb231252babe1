import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ATSC, LABELLED, PACKINGS } from "../../../src/codes/constellation/tables.js";
import { readRecord, recordNames } from "../../../src/run/designs/records.js";
import { energyAtUnitDistance, informationInNoise } from "../../support/definitions/constellation.js";

const NAMES = recordNames().filter((name) => name.startsWith("constellation-"));

test.each(NAMES)("by the plain definition, %s is better than its table, as the manual says", (name) => {
  const { points, provenance } = readRecord(name);
  const { own, codeRate } = provenance.betterThan;
  const [size, dimension] = [points.length, points[0].length];
  expect(provenance.search.start ?? []).toEqual([]);
  if (codeRate === undefined) {
    expect(energyAtUnitDistance(points)).toBeCloseTo(own, 7);
    expect(own).toBeLessThan(PACKINGS[dimension][size] - 1e-5);
  } else {
    const grid = dimension === 2 ? [0.8, 5] : [0.85, 5.2];
    // A thousandth of a bit is under 0.005 dB.
    expect(Math.abs(informationInNoise(points, own, ...grid).gmi - codeRate * Math.log2(size))).toBeLessThan(
      1e-3,
    );
    const tabled = name.endsWith("-15") ? ATSC[size][Math.round(15 * codeRate)] : LABELLED[dimension][size];
    expect(own).toBeLessThan(tabled - (dimension === 2 ? 0.005 : 0.02));
  }
  const row = new RegExp(`\\| \`${name}\` \\|.*\\| ${own.toFixed(codeRate ? 3 : 6)} \\|`);
  expect(readFileSync("docs/constellation.md", "utf8")).toMatch(row);
});
