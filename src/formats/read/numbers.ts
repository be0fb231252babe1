import { InputError } from "../../common/errors.js";
import { MOST_NUMBERS } from "../values.js";

const GETTERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** Counts the numbers that one file unpacks to, before they are allocated. */
export class Allowance {
  constructor(
    public left: number = MOST_NUMBERS,
    private readonly fault: string = `it holds more than ${MOST_NUMBERS} numbers; save the design's variables alone`,
  ) {}

  take(count: number): void {
    this.left -= count;
    if (!(this.left >= 0)) throw new InputError(this.fault);
  }
}

/** An array that is read where it lies in a file's bytes, for those too large to copy. */
export interface ArrayView {
  readonly shape: readonly number[];
  /** An entry's place is the sum of its indices, each times its stride. */
  readonly strides: readonly number[];
  readonly re: (place: number) => number;
  readonly im?: (place: number) => number;
}

export function stridesOf(shape: readonly number[], isFortran: boolean): number[] {
  return shape.map((_, axis) =>
    (isFortran ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1),
  );
}

/** The numbers in `bytes`, of a type as NumPy writes it, such as `f8`. */
export function viewNumbers(
  bytes: Uint8Array,
  type: string | undefined,
  little: boolean,
): { length: number; at: (index: number) => number } {
  if (type === undefined || !Object.hasOwn(GETTERS, type))
    throw new InputError(
      `it holds numbers of a type that cannot be read (${type ?? "unknown"}); save them as double`,
    );
  const size = Number(type[1]);
  const get = GETTERS[type];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { length: Math.floor(bytes.length / size), at: (index) => get(view, index * size, little) };
}

/** A copy of them all. */
export function readNumbers(
  bytes: Uint8Array,
  type: string | undefined,
  little: boolean,
  allowance: Allowance,
): Float64Array {
  const { length, at } = viewNumbers(bytes, type, little);
  allowance.take(length);
  return Float64Array.from({ length }, (_, i) => at(i));
}

export function fromCodePoints(points: Float64Array): string {
  return Array.from(points, (point) =>
    Number.isInteger(point) && point >= 0 && point <= 0x10ffff ? String.fromCodePoint(point) : "?",
  ).join("");
}

export function requireIntact(isIntact: boolean): asserts isIntact {
  if (!isIntact) throw new InputError("the file is damaged, or cut short");
}
