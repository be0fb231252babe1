import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { parseDesigns } from "../../../src/formats/import.js";
import { compare, createProblem, evolve, exportDesigns, inspect, search } from "../../../src/index.js";
import { linkOptionsIn } from "../../../src/run/link-files.js";
import { prepareLink } from "../../../src/run/simulation/curves.js";
import { namedConstellation, writePoints } from "../../../src/sim/constellation.js";
import { objectiveValue } from "../../support/objectives.js";
import { measure, metrics, reference } from "../../support/plain.js";
import { sandbox } from "../../support/tools.js";

const read = (text, hints = {}, name = "mine.txt") =>
  parseDesigns(Buffer.from(text), name, BUILT_IN, { kind: "constellation", ...hints })[0].design.points;
const FOUR = [
  [1.5, 0],
  [0, 2],
  [-1, 0.5],
  [0.5, -3],
];
const fileOf = (points) => ({ format: "evocode-design/1", kind: "constellation", name: "mine", points });

test.each([
  "i,q\n1.5,0\n0,2\n-1,0.5\n0.5,-3",
  "[1.5, 2i, -1+0.5i, 0.5-3i]",
  "1.5\n2j\n-1+0.5j\n0.5-3j",
  "I,Q,label\n0,2,1\n1.5,0,0\n0.5,-3,3\n-1,0.5,2",
  "2 0 2\n1 1.5 0\n4 0.5 -3\n3 -1 0.5",
  "01;0;2\n00;1.5;0\n11;0.5;-3\n10;-1;0.5",
  "n,I,Q,b1,b0\n1,0,2,0,1\n2,1.5,0,0,0\n3,0.5,-3,1,1\n4,-1,0.5,1,0",
  "2i,1\n1.5,0\n0.5-3i,3\n-1+0.5i,2",
  "X = [0 2; 1.5 0; 0.5 -3; -1 0.5]; L = [0 1; 0 0; 1 1; 1 0];",
  "pos = [0 1.5 0.5 -1; 2 0 -3 0.5]; words = [1 0 3 2];",
])("%j is read as the same four points", (text) => {
  expect(read(text)).toEqual(FOUR);
});

test("what could be read in two ways is refused, and the dimension settles it", () => {
  const wide = "1.5,0,-1,0.5\n0,2,0.5,-3";
  expect(() => read(wide)).toThrow(/may be 2 points or 4/);
  expect(read(wide, { dimension: 2 })).toEqual(FOUR);
  const repeated = reference("psk8")
    .points.map((point, i) => [...point, Math.min(i, 6)].join())
    .join("\n");
  expect(() => read(repeated)).toThrow(/looks like labels/);
  expect(read(repeated, { dimension: 3 })[7]).toHaveLength(3);
  expect(() => read("X = [0 2; 1 0; 0 -3; -1 0]; labels = [0 1 1 2];")).toThrow(/its own label/);
  expect(() => read("1,0\n#N/A,1\n-1,0\n0,-1")).toThrow(/line 2/);
  expect(read("[-3 -1 3 1]")).toEqual([
    [-3, 0],
    [-1, 0],
    [3, 0],
    [1, 0],
  ]);
});

test.each(["csv", "mat", "npz", "matlab"])("an export as %s is read back unchanged", async (format) => {
  // It is wide, and its last coordinates could pass for labels.
  const points = [
    [0.1, 2, 1 / 3, 1],
    [-1, 0, 7, 0],
  ];
  const out = sandbox().path(`out.${format === "matlab" ? "m" : format}`);
  await exportDesigns(fileOf(points), { format, out });
  expect((await inspect(out))[0].design.points).toEqual(points);
});

/** Its mean is 0, but its components differ in variance and are correlated, and no point has an opposite. */
const SKEWED = [
  [2, 0.8],
  [-0.4, 1],
  [-0.2, -1.2],
  [-1.4, -0.6],
];

test("a modulation from a file is known by its points, and not by its path", () => {
  const box = sandbox();
  const textOf = (name, points) => {
    const options = linkOptionsIn({ modulation: box.write(name, points.join("\n")) });
    return prepareLink({ label: "", design: reference("alamouti") }, options, BUILT_IN).text;
  };
  expect(textOf("a.csv", SKEWED)).toBe(textOf("b.csv", SKEWED));
  expect(textOf("a.csv", SKEWED)).not.toBe(textOf("a.csv", FOUR));
  expect(() => linkOptionsIn({ modulation: "ref:qpsk-x2" })).toThrow(
    /4 dimensions, and a modulation must have 2/,
  );
  expect(() => linkOptionsIn({ modulation: "ref:golden" })).toThrow(/not a constellation/);
  expect(() => linkOptionsIn({ modulation: "qam61", db: box.db })).toThrow(/QAM must be square/);
  expect(namedConstellation(linkOptionsIn({ modulation: "ref:qam16" }).modulation).axes?.[0]).toHaveLength(4);
});

test("Alamouti's code with a user's points, whatever their mean, errs as they do alone with two receivers", () => {
  const shifted = SKEWED.map(([x, y]) => [x + 1, y]);
  const coded = measure("alamouti", { modulation: writePoints(shifted) }, 10, 40000);
  const alone = measure(fileOf(shifted), { channel: "rayleigh", receivers: 2 }, 10 - 3.0103, 80000);
  expect(Math.abs(coded.ber - alone.ber)).toBeLessThan(4 * Math.hypot(coded.error, alone.error));
});

test("an STBC is searched for a user's skewed points, at the right energy and under its cap", () => {
  const link = { ebn0: 16, receivers: 2 };
  const problem = createProblem({
    problem: { kind: "stbc", symbols: 1, antennas: 2, slots: 2, constellation: SKEWED, maxPaprDb: 3 },
    link,
  });
  const [{ genome, objectives }] = evolve(problem, {
    engine: { islands: 1 },
    stop: { generations: 1 },
  }).hallOfFame;
  const design = problem.design(genome);
  expect(objectiveValue(design, { name: "errorRate", ...link }) / objectives[0]).toBeCloseTo(1, 2);
  expect(metrics(design).antennaPaprDb).toBeLessThanOrEqual(3);
  const { ber, error } = measure(design, link, 6, 100000);
  const bound = objectiveValue(design, { name: "errorRate", ...link, ebn0: 6 });
  expect(bound).toBeGreaterThan(ber - 4 * error);
  expect(bound).toBeLessThan(1.5 * ber);
});

test("a stored MDS search keeps the points of its constellation, and not their file", async () => {
  const box = sandbox();
  const constellation = box.write("mine.csv", SKEWED.join("\n"));
  const problem = { kind: "mds", channels: 3, bits: 4, diversity: 2, constellation };
  const options = { db: box.db, validate: false, workers: 1 };
  const { run } = await search({ problem, engine: { islands: 1 }, stop: { generations: 1 } }, options);
  rmSync(constellation);
  expect((await inspect(run, { db: box.db }))[0].design.constellation).toEqual(SKEWED);
});

test("compare gives the gain at equal GMI, on the design's channel whatever the other's kind", async () => {
  const options = { against: ["ref:qam8", "ref:unspread"], at: 1e-2, maxWork: 0.1, store: false, workers: 1 };
  const { comparisons } = await compare("ref:psk8", options);
  const [qam, other] = options.against.map((name) => comparisons.find(({ against }) => against === name));
  const { snrDb, value, codeRate } = qam.gmiGainDb;
  expect(objectiveValue(reference("psk8"), { name: "gmi", snr: snrDb })).toBeCloseTo(3 * codeRate, 3);
  expect(objectiveValue(reference("qam8"), { name: "gmi", snr: snrDb + value })).toBeCloseTo(2.4, 3);
  expect([other.gmiGains, other.curve.link.channel]).toEqual([undefined, "awgn"]);
});

test("a design is held against the tables of what it was searched for", () => {
  const family = BUILT_IN.family("constellation");
  const standings = (name, objectives) =>
    family.standings(reference(name), metrics(reference(name)), objectives);
  expect(standings("qam16", [{ name: "energy" }])).toMatchObject([
    { own: 2.5, tabled: 2.1875, verdict: "worse" },
  ]);
  expect(standings("qpsk-x2", [{ name: "gmi", snr: 4 }])).toMatchObject([{ tabled: 4.07, verdict: "equal" }]);
  expect(standings("qam64", [{ name: "gmi", snr: 10 }])).toMatchObject([
    { own: expect.closeTo(10.106, 2), tabled: 9.562 },
  ]);
  expect(standings("qam64", [{ name: "gmi", snr: 10, channel: "rayleigh" }])).toEqual([]);
});
