import type { CatalogEntry } from "../family.js";
import type { MdsDesign } from "./design.js";

function entry(equation: number, channels: 3 | 4, rows: string): CatalogEntry<MdsDesign> {
  const A = rows.split(" ");
  return {
    source: `Shang, Wang and Xia 2010, (${equation})`,
    build: () => ({
      channels,
      bits: A.length,
      diversity: channels - 1,
      constellation: channels === 3 ? "qam64" : "qam16",
      A,
    }),
  };
}

export const mdsCatalog: Record<string, CatalogEntry<MdsDesign>> = {
  "tcjm-beta": entry(
    16,
    3,
    "110100 101010 110111 011001 110001 100101 001011 010101 111011 100110 100011 101001",
  ),
  "tcjm-alpha": entry(
    14,
    3,
    "100000 010000 001000 000100 000010 000001 100000 010000 001000 000100 000010 000001",
  ),
  "tcjm-gamma": entry(
    17,
    3,
    "110000 111000 101100 010110 010011 010101 000011 000111 001101 011010 110010 101010",
  ),
  "qcjm-alpha": entry(20, 4, "11101100 10111110 11001010 10101011 00110111 01110011 01011101 11010101"),
};
