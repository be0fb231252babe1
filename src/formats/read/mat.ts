import { inflateSync } from "node:zlib";
import { InputError } from "../../common/errors.js";
import { reverseAxes, type Tensor } from "../../math/tensor.js";
import { COMPLEX_FLAG, MAT_HEADER_BYTES, MI, MX } from "../mat-types.js";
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

const NUMBER_TYPES: Record<number, string> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
  17: "u2",
  18: "u4",
};
const MOST_DEPTH = 8;

interface Element {
  readonly type: number;
  readonly data: Buffer;
}

/** Reads the Level 5 format: numeric, logical, sparse and character arrays, in structs and cells too. */
abstract class MatReader<Stored> {
  readonly found = new Map<string, Stored | string>();
  protected readonly little: boolean;

  constructor(
    bytes: Buffer,
    protected readonly allowance: Allowance,
  ) {
    this.little = isLittleEndian(bytes);
    for (const element of this.elements(bytes.subarray(MAT_HEADER_BYTES)))
      this.variable(element, undefined, 0);
  }

  /** `undefined` passes it over. */
  protected abstract array(
    shape: readonly number[],
    content: readonly Element[],
    isSparse: boolean,
    isComplex: boolean,
  ): Stored | undefined;

  private elements(bytes: Buffer): Element[] {
    const elements: Element[] = [];
    const word = (at: number): number => (this.little ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    for (let at = 0; at + 8 <= bytes.length; ) {
      // In the short form, the first word holds the size beside the type, and the second the data.
      const short = word(at) >>> 16;
      const [type, size, start] =
        short > 0 ? [word(at) & 0xffff, short, at + 4] : [word(at), word(at + 4), at + 8];
      requireIntact(start + size <= bytes.length);
      this.allowance.take(4);
      elements.push({ type, data: bytes.subarray(start, start + size) });
      at = type === MI.compressed ? start + size : short > 0 ? at + 8 : start + Math.ceil(size / 8) * 8;
    }
    return elements;
  }

  /** Variables of other classes, such as function handles, are passed over. */
  private variable({ type, data }: Element, path: string | undefined, depth: number): void {
    requireIntact(depth <= MOST_DEPTH);
    if (type === MI.compressed) {
      for (const inner of this.elements(this.inflate(data))) this.variable(inner, path, depth + 1);
      return;
    }
    if (type !== MI.matrix || data.length === 0) return;
    const [flagsElement, shapeElement, nameElement, ...content] = this.elements(data);
    requireIntact(nameElement !== undefined);
    const [flags] = this.numbers(flagsElement);
    const kind = flags & 0xff;
    if (kind > MX.uint64) return;
    const shape = Array.from(this.numbers(shapeElement));
    requireIntact(shape.length <= 32 && shape.every((length) => Number.isInteger(length) && length >= 0));
    const name = path ?? nameElement.data.toString("latin1");
    if (kind === MX.cell)
      for (const [i, item] of content.entries()) this.variable(item, `${name}${i + 1}`, depth + 1);
    else if (kind === MX.struct) this.struct(name, shape, content, depth);
    else if (kind === MX.char && content[0])
      this.found.set(
        name,
        content[0].type === MI.utf8 ? content[0].data.toString() : fromCodePoints(this.numbers(content[0])),
      );
    else if (kind >= MX.sparse && !shape.includes(0)) {
      const array = this.array(shape, content, kind === MX.sparse, (flags & COMPLEX_FLAG) !== 0);
      if (array) this.found.set(name, array);
    }
  }

  private inflate(data: Buffer): Buffer {
    let bytes: Buffer;
    try {
      bytes = inflateSync(data, { maxOutputLength: Math.ceil(16 * this.allowance.left) + 1 });
    } catch (error) {
      if (error instanceof RangeError) this.allowance.take(Infinity);
      throw new InputError("the file is damaged, or cut short");
    }
    this.allowance.take(bytes.length / 16);
    return bytes;
  }

  protected numbers(element: Element | undefined): Float64Array {
    requireIntact(element !== undefined);
    return readNumbers(element.data, NUMBER_TYPES[element.type], this.little, this.allowance);
  }

  private struct(
    name: string,
    shape: readonly number[],
    [lengthElement, names, ...values]: readonly Element[],
    depth: number,
  ): void {
    const [length] = this.numbers(lengthElement);
    requireIntact(
      names !== undefined && (values.length === 0 || (length >= 1 && names.data.length >= length)),
    );
    const count = Math.floor(names.data.length / length);
    values.forEach((value, i) => {
      const field = names.data
        .toString("latin1", (i % count) * length, ((i % count) + 1) * length)
        .split("\0")[0];
      const item = shape.every((size) => size === 1) ? "" : Math.floor(i / count) + 1;
      this.variable(value, `${name}${item}/${field}`, depth + 1);
    });
  }
}

class TensorReader extends MatReader<Tensor> {
  protected array(
    shape: readonly number[],
    content: readonly Element[],
    isSparse: boolean,
    isComplex: boolean,
  ): Tensor {
    const count = shape.reduce((a, b) => a * b, 1);
    const [rows, starts] = isSparse ? [this.numbers(content[0]), this.numbers(content[1])] : [];
    const part = (index: number): Float64Array => {
      const values = this.numbers(content[index + (isSparse ? 2 : 0)]);
      if (!rows || !starts) return values;
      this.allowance.take(count);
      const dense = new Float64Array(count);
      for (let column = 0, k = 0; column < shape[1]; column++) {
        for (; k < Math.min(starts[column + 1], values.length); k++)
          dense[column * shape[0] + rows[k]] = values[k];
      }
      return dense;
    };
    const [re, im] = isComplex ? [part(0), part(1)] : [part(0)];
    requireIntact(re.length === count && (im?.length ?? count) === count);
    return reverseAxes({ shape: shape.toReversed(), re, im });
  }
}

class ViewReader extends MatReader<ArrayView> {
  protected array(
    shape: readonly number[],
    content: readonly Element[],
    isSparse: boolean,
    isComplex: boolean,
  ): ArrayView | undefined {
    if (isSparse) return undefined;
    const part = (element: Element | undefined): ArrayView["re"] => {
      requireIntact(element !== undefined);
      const { length, at } = viewNumbers(element.data, NUMBER_TYPES[element.type], this.little);
      requireIntact(length === shape.reduce((a, b) => a * b, 1));
      return at;
    };
    return {
      shape,
      strides: stridesOf(shape, true),
      re: part(content[0]),
      im: isComplex ? part(content[1]) : undefined,
    };
  }
}

function isLittleEndian(bytes: Buffer): boolean {
  const head = bytes.toString("latin1", 0, MAT_HEADER_BYTES);
  const advice = "In MATLAB or Octave, save it again with save('name.mat', '-v7')";
  if (head.startsWith("MATLAB 7.3") || head.startsWith("\x89HDF"))
    throw new InputError(`it is a version 7.3 MAT-file, which is HDF5. ${advice}`);
  const order = head.slice(126);
  if (order !== "IM" && order !== "MI")
    throw new InputError(`it is not a MAT-file of version 5 to 7. ${advice}`);
  return order === "IM";
}

export function readMat(bytes: Buffer): Found {
  return new TensorReader(bytes, new Allowance()).found;
}

export function viewMat(bytes: Buffer, allowance: Allowance): Map<string, ArrayView | string> {
  return new ViewReader(bytes, allowance).found;
}
