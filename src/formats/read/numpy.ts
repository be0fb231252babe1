import { unzipSync } from "fflate";
import { InputError } from "../../common/errors.js";
import { reverseAxes, type Tensor } from "../../math/tensor.js";
import type { Found } from "../values.js";
import {
  Allowance,
  type ArrayView,
  fromCodePoints,
  readNumbers,
  requireIntact,
  stridesOf,
  viewNumbers,
} from "./numbers.js";

export const NPY_MAGIC = "\x93NUMPY";

interface Layout {
  readonly shape: readonly number[];
  /** NumPy's letter, such as `c` for complex. */
  readonly type: string;
  /** Of the real numbers that `data` holds. */
  readonly numberType: string;
  readonly little: boolean;
  readonly isFortran: boolean;
  readonly data: Buffer;
}

function layoutOf(bytes: Buffer): Layout {
  requireIntact(bytes.length >= 12 && bytes.toString("latin1", 0, 6) === NPY_MAGIC);
  const [start, length] = bytes[6] === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const header = bytes.toString("latin1", start, start + Math.min(length, 4096));
  const [, order, type, size] = /'descr':\s*'([<>|=])([a-zA-Z])(\d*)'/.exec(header) ?? [];
  const [, lengths] = /'shape':\s*\(([\d,\sL]{0,400})\)/.exec(header) ?? [];
  if (type === "O" || /'descr':\s*\[/.test(header))
    throw new InputError("it holds Python objects or records; save plain numeric arrays");
  requireIntact(type !== undefined && lengths !== undefined);
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((a, b) => a * b, 1);
  const data = bytes.subarray(start + length);
  requireIntact(data.length === count * Number(size) * (type === "U" ? 4 : 1));
  const numberType = { U: "u4", b: "u1", c: `f${Number(size) / 2}` }[type] ?? type + size;
  return {
    shape,
    type,
    numberType,
    little: order !== ">",
    isFortran: /'fortran_order':\s*True/.test(header),
    data,
  };
}

export function viewNpy(bytes: Buffer): ArrayView {
  const { shape, type, numberType, little, isFortran, data } = layoutOf(bytes);
  if (type === "U" || type === "S") throw new InputError("it holds text");
  const { at } = viewNumbers(data, numberType, little);
  const strides = stridesOf(shape, isFortran);
  return type === "c"
    ? { shape, strides, re: (place) => at(2 * place), im: (place) => at(2 * place + 1) }
    : { shape, strides, re: at };
}

export function readNpy(bytes: Buffer, allowance = new Allowance()): Tensor | string {
  const { shape, type, numberType, little, isFortran, data } = layoutOf(bytes);
  if (type === "S") return data.toString().replaceAll("\0", "");
  const values = readNumbers(data, numberType, little, allowance);
  if (type === "U")
    return fromCodePoints(values.subarray(0, 1 + values.findLastIndex((point) => point !== 0)));
  if (values.length === 0) throw new InputError("it holds an empty array");
  const parts =
    type === "c"
      ? { re: values.filter((_, i) => i % 2 === 0), im: values.filter((_, i) => i % 2 === 1) }
      : { re: values };
  return isFortran ? reverseAxes({ shape: shape.toReversed(), ...parts }) : { shape, ...parts };
}

function unpack(bytes: Buffer, allowance: Allowance): [name: string, npy: Buffer][] {
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        allowance.take(10 + originalSize / 16);
        return name.endsWith(".npy");
      },
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("the archive is damaged, or cut short");
  }
  if (Object.keys(files).length === 0)
    throw new InputError("it is a zip archive without NumPy arrays; from a spreadsheet, save as CSV");
  return Object.entries(files).map(([name, { buffer, byteOffset, length }]) => [
    name.slice(0, -4),
    Buffer.from(buffer, byteOffset, length),
  ]);
}

export function readNpz(bytes: Buffer): Found {
  const allowance = new Allowance();
  return new Map(unpack(bytes, allowance).map(([name, npy]) => [name, readNpy(npy, allowance)]));
}

/** Text, dates, records and Python objects, which measurements carry as notes, are passed over. */
export function viewNpz(bytes: Buffer, allowance: Allowance): Map<string, ArrayView> {
  return new Map(
    unpack(bytes, allowance)
      .filter(([, npy]) => !/'descr':\s*(\[|'.[OUSMm])/.test(npy.toString("latin1", 0, 64)))
      .map(([name, npy]) => [name, viewNpy(npy)]),
  );
}
