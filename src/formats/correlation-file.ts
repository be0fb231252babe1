import { extname } from "node:path";
import { withKeyNamed } from "../common/errors.js";
import { type Tensor, toNested } from "../math/tensor.js";
import { readCorrelation } from "../sim/channels/correlation.js";
import type { Correlation } from "../sim/link.js";
import { decodeText, readBytes } from "./files.js";
import { binaryReader, textReader } from "./read/any.js";
import { chooseArray } from "./read/choose.js";
import type { Found } from "./values.js";

/** A last axis of two holds [re, im], as in a design file. */
const isSquare = ({ shape: [rows = 1, columns = 1, ...rest], im }: Tensor): boolean =>
  rows === columns && (rest.length === 0 || (!im && rest.join() === "2"));

function correlationIn(found: Found, variable: string | undefined): Correlation {
  const matrix = chooseArray(found, variable, "a square matrix", [
    (array) => isSquare(array) && array.re.length > 1,
    isSquare,
  ]);
  return readCorrelation(matrix.re.length === 1 && !matrix.im ? matrix.re[0] : toNested(matrix));
}

/** A matrix as it is typed in MATLAB, Python or JSON. */
export function parseCorrelation(text: string): Correlation {
  return correlationIn(textReader(text, "")(), undefined);
}

/** The matrix in a `.npy`, `.npz`, `.mat`, CSV or text file. */
export function readCorrelationFile(path: string, variable: string | undefined): Correlation {
  const bytes = readBytes(path);
  const extension = extname(path).toLowerCase();
  const read = binaryReader(bytes, extension) ?? textReader(decodeText(bytes, path), extension);
  return withKeyNamed(
    () => correlationIn(read(), variable),
    () => path,
  );
}
