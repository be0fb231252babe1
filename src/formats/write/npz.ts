import { zipSync } from "fflate";
import type { Tensor } from "../../math/tensor.js";
import { leavesOf, type Struct } from "../values.js";

function npy(type: string, shape: readonly number[], data: Int32Array | Float64Array): Uint8Array {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((length) => `${length}, `).join("")}), }`;
  // The data starts at a multiple of 64 bytes.
  const header = `${description.padEnd(Math.ceil((description.length + 11) / 64) * 64 - 11)}\n`;
  const start = Buffer.from(
    `\x93NUMPY\x01\x00${String.fromCharCode(header.length & 255, header.length >> 8)}${header}`,
    "latin1",
  );
  return Buffer.concat([start, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

function toNpy(value: Tensor | string): Uint8Array {
  if (typeof value === "string") {
    const characters = Int32Array.from([...(value || "\0")], (character) => character.codePointAt(0) ?? 0);
    return npy(`<U${characters.length}`, [], characters);
  }
  const { shape, re, im } = value;
  return im
    ? npy(
        "<c16",
        shape,
        Float64Array.from({ length: 2 * re.length }, (_, i) => (i & 1 ? im : re)[i >> 1]),
      )
    : npy("<f8", shape, re);
}

/** An archive that NumPy loads without pickle. Its time stamps are fixed, so equal designs give equal files. */
export function writeNpz(struct: Struct): Uint8Array {
  const files = leavesOf(struct).map(([path, leaf]) => [`${path.join("/")}.npy`, toNpy(leaf)]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) });
}
