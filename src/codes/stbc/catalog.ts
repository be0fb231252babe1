import { type Complex, type Entry, scaled, times, toEntry } from "../../math/complex.js";
import { mapEntries, tabulate } from "../../math/matrix.js";
import type { CatalogEntry } from "../contract/family.js";
import { fromCompact } from "./compact.js";
import type { StbcDesign } from "./design.js";

type Code = Omit<StbcDesign, "kind" | "name">;

const rowsOf = (written: string): string[][] => written.split(";").map((row) => row.trim().split(/\s+/));

function compact(A: string, B: string, slots: number): Code {
  const [a, b] = [A, B].map((written) => fromCompact(mapEntries(rowsOf(written), Number), slots));
  return { A: a, B: b };
}

/** From a codeword in symbols and conjugates, such as `1 2; -2* 1*` for x₁ x₂; −x₂* x₁*. */
function symbolic(written: string): Code {
  const rows = rowsOf(written);
  const symbols = Math.max(...rows.flat().map((word) => Math.abs(Number.parseInt(word, 10))));
  const stack = (conjugateSign: number): number[][][] =>
    Array.from({ length: symbols }, (_, s) =>
      mapEntries(rows, (word) => {
        const index = Number.parseInt(word, 10);
        return Math.abs(index) === s + 1 ? Math.sign(index) * (word.endsWith("*") ? conjugateSign : 1) : 0;
      }),
    );
  return { A: stack(1), B: stack(-1) };
}

/** From the signs of matrices whose entries are 0 or ±1/√2. */
function halves(written: readonly string[]): number[][][] {
  return written.map((matrix) =>
    matrix.split(" ").map((row) => [...row].map((sign) => ("-0+".indexOf(sign) - 1) * Math.SQRT1_2)),
  );
}

function firstAntennas(code: Code, antennas: number): Code {
  const cut = (matrices: Code["A"]): Entry[][][] =>
    matrices.map((matrix) => matrix.map((row) => row.slice(0, antennas)));
  return { ...code, A: cut(code.A), B: cut(code.B) };
}

function goldenCode(): Code {
  const roots = [(1 + Math.sqrt(5)) / 2, (1 - Math.sqrt(5)) / 2];
  // Antenna i sends αᵢ(a + bθᵢ) in slot i and αᵢ(c + dθᵢ) in the other, with a factor j on the second antenna.
  const matrices = [0, 1, 2, 3].map((symbol) =>
    tabulate(2, 2, (slot, antenna) => {
      if ((slot === antenna) !== symbol < 2) return 0;
      const alpha: Complex = [1, 1 - roots[antenna]];
      const entry = scaled(alpha, roots[antenna] ** (symbol % 2) / Math.sqrt(5));
      return toEntry(symbol >= 2 && antenna === 1 ? times(entry, [0, 1]) : entry);
    }),
  );
  return { A: matrices, B: matrices };
}

const orthogonal = (): Code => symbolic("1 0 2 -3; 0 1 3* 2*; -2* -3 1* 0; 3* -2 0 1*");

const mdcQo = (): Code => ({
  ...compact("1 2 3 4; -2 1 -4 3; -3 -4 -1 -2; 4 -3 2 -1", "1 -2 3 -4; 2 1 4 3; 3 -4 1 -2; 4 3 2 1", 4),
  mapping: [0, 2, 1, 3, 4, 6, 5, 7],
});

const rotatedMdcQo = (): Code => ({ ...mdcQo(), constellation: "psk8", rotation: [4.9, 4.9, 4.9, 4.9] });

const APPENDIX = "Torrieri and Valenti 2010, Appendix";
const MDC_QO = "Yuen, Guan and Tjhung 2005, as in Example 1 of Torrieri and Valenti 2010";
const ORTHOGONAL = "The rate-3/4 orthogonal design";

export const stbcCatalog: Record<string, CatalogEntry<StbcDesign>> = {
  alamouti: { source: "Alamouti 1998", build: () => symbolic("1 2; -2* 1*") },
  "evolved-4-3-4": {
    source: APPENDIX,
    build: () => ({
      A: halves(["0++ 000 +0+ +-0", "-0- -+0 0++ 000", "000 0++ +-0 -0-", "+-0 -0- 000 0--"]),
      B: halves(["000 0++ -0- +-0", "+-0 +0+ 0++ 000", "0++ 000 -+0 -0-", "+0+ -+0 000 0++"]),
    }),
  },
  "evolved-4-4-4": {
    source: APPENDIX,
    build: () =>
      compact("-2 1 -1 2; -1 -2 2 1; 4 -3 -4 3; 3 4 -3 -4", "-2 -1 1 2; 1 -2 2 -1; -4 -3 4 3; -3 4 3 -4", 4),
  },
  "evolved-8-5-8": {
    source: APPENDIX,
    build: () =>
      compact(
        "-5 -1 5 -1 -1; -4 7 -7 7 -4; -1 5 1 5 5; 3 3 -2 -2 -2; 2 2 3 3 3; -8 -6 -8 -8 6; -7 -4 4 -4 -7; 6 -8 6 6 8",
        "-8 6 -8 -8 -6; 4 7 -7 7 4; -2 -2 3 3 3; -1 -5 1 -5 -5; -6 -8 -6 -6 8; 7 -4 4 -4 7; 5 -1 -5 -1 -1; 3 3 2 2 2",
        8,
      ),
  },
  "mdc-qo-4-4-4": { source: `${MDC_QO}, not rotated`, build: mdcQo },
  "mdc-qo-4-4-4-rotated": { source: `${MDC_QO}, with 8-PSK turned by 4.9°`, build: rotatedMdcQo },
  "mdc-qo-4-3-4": {
    source: `${MDC_QO}, less its last antenna, not rotated`,
    build: () => firstAntennas(mdcQo(), 3),
  },
  "mdc-qo-4-3-4-rotated": {
    source: `${MDC_QO}, less its last antenna, with 8-PSK turned by 4.9°`,
    build: () => firstAntennas(rotatedMdcQo(), 3),
  },
  "orthogonal-3-3-4": {
    source: `${ORTHOGONAL}, less its last antenna`,
    build: () => firstAntennas(orthogonal(), 3),
  },
  "orthogonal-3-4-4": { source: ORTHOGONAL, build: orthogonal },
  "qo-4-4-4": {
    source: "Jafarkhani 2001, with two 8-PSK symbols turned by π/8 (Su and Xia 2004)",
    build: () => ({
      ...symbolic("1 2 3 4; -2* 1* -4* 3*; -3* -4* 1* 2*; 4 -3 -2 1"),
      constellation: "psk8",
      rotation: [0, 0, 22.5, 22.5],
    }),
  },
  golden: { source: "Belfiore, Rekaya and Viterbo 2005", build: goldenCode },
  uncoded: { source: "One antenna and no code", build: () => symbolic("1") },
};
