import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../src/codes/contract/registry.js";
import { InputError } from "../../src/common/errors.js";
import { FORMATS } from "../../src/formats/export.js";
import { parseDesigns, readDesigns } from "../../src/formats/import.js";
import { metricsOf, presentationOf } from "../../src/run/designs/presentation.js";
import { lacks, sandbox } from "../support/tools.js";

const ROTATION = { kind: "rotation", constellation: "qpsk" };
const read = (content, name = "m.txt", hints = ROTATION) =>
  parseDesigns(Buffer.from(content), name, BUILT_IN, hints)[0].design;
const M = [
  [1, 0.5],
  [-2, 3],
];

test.each([
  ["m.txt", "[1 0.5; -2 3]"],
  ["m.txt", "R = [+1, 1/2\n −2, sqrt(9)];"],
  ["m.txt", "[[1, 0.5], [-2, 3]]"],
  ["m.txt", "[2 1; -4 6]/2"],
  ["m.txt", "1 0.5\n-2 3\n"],
  ["m.csv", "1,0.5\r\n-2,3\r\n"],
  ["m.csv", "\ufeffMy rotation\n\n1;0,5 \n;\n-2;3\n"],
  ["m.csv", Buffer.from("\ufeff1\t0.5\n-2\t3", "utf16le")],
])("%s holding %j is the same matrix", (name, content) => {
  expect(read(content, name).matrix).toEqual(M);
});

test("complex entries are read in both notations", () => {
  expect(read("[0.5+0.5i 1j; 1 -1]").matrix[0]).toEqual([
    [0.5, 0.5],
    [0, 1],
  ]);
});

test("rows of bits give an MDS code", () => {
  const { A } = BUILT_IN.catalogEntry("tcjm-beta").design;
  expect(read(A.join("\n"), "a.txt", { kind: "mds", channels: 3, diversity: 2 }).A).toEqual(A);
});

test("a design file is the same in any encoding and letter case", () => {
  const text = (name) =>
    `format: evocode-design/1  \r\nkind: Rotation\r\nconstellation: ${name}\r\nmatrix: [[1, 0.5], [-2, 3]]\r\n`;
  const usual = read(text("qam16"), "d.yaml");
  expect(usual).toMatchObject({ matrix: M, constellation: "qam16" });
  expect(read(`\ufeff${text("16-QAM")}`, "d.yaml")).toEqual(usual);
  expect(read(Buffer.from(`\ufeff${text("QAM16")}`, "utf16le").swap16(), "d.yaml")).toEqual(usual);
});

const aliases = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`);
test.each([
  ["m.txt", "[1 2; 3]", /row/],
  ["m.csv", "1,0.5\n(2),3", /line 2.*negative/],
  ["m.mat", "MATLAB 7.3 MAT-file".padEnd(600), /-v7/],
  ["d.json", `{"a":${"[".repeat(1e5)}`, /nest/],
  ["m.txt", `[${"(".repeat(1e5)}]`, /nest/],
  ["d.yaml", `kind: x\na0: &a0 1\n${aliases.join("\n")}`, /alias/],
])("bad input %# in %s is refused with its cause", (name, content, cause) => {
  expect(() => read(content, name)).toThrow(cause);
});

test("what is ambiguous or too large is refused", () => {
  expect(() => read("[1 0; 0 1]", "m.txt", {})).toThrow("hints.kind");
  expect(() => readDesigns(sandbox().write("big.json", " ".repeat(9 << 20)), BUILT_IN, {})).toThrow("MiB");
});

test.skipIf(lacks("octave", "--version"))("Octave's files are read, plain and compressed", () => {
  const box = sandbox();
  box.run(
    "octave",
    "--eval",
    "R = [1 0.5; -2 3]; save -v6 a.mat R; save -v7 b.mat R; A = cat(3, eye(2), [0 1; -1 0]); B = cat(3, [1 0; 0 -1], [0 1; 1 0]); save -v7 c.mat A B",
  );
  for (const file of ["a.mat", "b.mat"])
    expect(readDesigns(box.path(file), BUILT_IN, ROTATION)[0].design.matrix).toEqual(M);
  expect(box.cli("inspect", "c.mat").stderr).toContain("--stack");
  expect(JSON.stringify(box.json("inspect", "c.mat", "--stack", "last"))).toContain('"cost":0,');
});

test.skipIf(lacks("/usr/bin/python3", "-c", "import numpy"))("NumPy's files are read in either order", () => {
  const box = sandbox();
  box.run(
    "/usr/bin/python3",
    "-c",
    "import numpy as np; R = np.array([[1, .5], [-2, 3]]); np.save('c', R); np.save('f', np.asfortranarray(R)); np.save('b', R.astype('>f4')); np.savez_compressed('z', R=R)",
  );
  for (const file of ["c.npy", "f.npy", "b.npy", "z.npz"])
    expect(readDesigns(box.path(file), BUILT_IN, ROTATION)[0].design.matrix).toEqual(M);
});

function givesDesignOrError(content, name, hints) {
  try {
    expect(BUILT_IN.find(read(content, name, hints).kind)).toBeDefined();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each(["json", "csv", "mat", "npz"])("a damaged %s file gives a design or a clear error", (format) => {
  const files = ["alamouti", "qcjm-alpha", "shang-r2", "sottc-2-state-2.5", "partition-a"].map((name) =>
    FORMATS[format].write({
      designs: [BUILT_IN.catalogEntry(name)].map(({ design }) => ({
        design,
        metrics: {},
        ...presentationOf({ design }, metricsOf({ design })),
      })),
      asList: false,
      stem: "x",
    }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    fc.constantFrom(...files),
    edits,
    fc.option(fc.nat(2000)),
    (file, changes, cut) => {
      const bytes = Buffer.from(file);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      givesDesignOrError(cut === null || cut % 4 ? bytes : bytes.subarray(0, cut), `x.${format}`, {});
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("any typed text gives a design or a clear error", () => {
  const pieces = fc.constantFrom(
    ..."[ ] [ ] ( ) ; , 1 0 -1 2.5 1e999 i j + - * / ^ ' = A sqrt cat 3 pi % ... ±".split(" "),
    " ",
    "\n",
  );
  const hints = fc.constantFrom(
    ROTATION,
    { compact: true, slots: 2 },
    { kind: "stbc", symbols: 1 },
    { kind: "mds", channels: 2, diversity: 2 },
    { kind: "multilevel", q: 4 },
  );
  const property = fc.property(
    fc.array(pieces, { maxLength: 14 }),
    fc.boolean(),
    hints,
    (parts, isTyped, hint) =>
      givesDesignOrError(isTyped ? `[${parts.join("")}]` : parts.join(""), isTyped ? "m.txt" : "m.csv", hint),
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
