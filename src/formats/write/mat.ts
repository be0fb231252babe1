import { reverseAxes } from "../../math/tensor.js";
import { COMPLEX_FLAG, MAT_HEADER_BYTES, MI, MX } from "../mat-types.js";
import { isList, isTensor, type Struct, type Value } from "../values.js";

const FIELD_NAME_BYTES = 64;

const bytesOf = (array: Int32Array | Float64Array): Buffer =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength);

function element(type: number, ...parts: readonly Buffer[]): Buffer {
  const data = Buffer.concat(parts);
  return Buffer.concat([bytesOf(Int32Array.of(type, data.length)), data, Buffer.alloc(-data.length & 7)]);
}

function array(name: string, flags: number, shape: readonly number[], ...content: readonly Buffer[]): Buffer {
  return element(
    MI.matrix,
    element(MI.uint32, bytesOf(Int32Array.of(flags, 0))),
    element(MI.int32, bytesOf(Int32Array.from(shape))),
    element(MI.int8, Buffer.from(name)),
    ...content,
  );
}

function variable(name: string, value: Value): Buffer {
  if (typeof value === "string") {
    const characters = Int32Array.from([...value], (character) => character.codePointAt(0) ?? 0);
    // Readers disagree on how many characters a surrogate pair is, and UTF-32 has none.
    const text =
      characters.length === value.length
        ? element(MI.utf16, Buffer.from(value, "utf16le"))
        : element(MI.utf32, bytesOf(characters));
    return array(name, MX.char, [Math.min(1, characters.length), characters.length], text);
  }
  if (isList(value))
    return array(name, MX.cell, [1, value.length], ...value.map((item) => variable("", item)));
  if (isTensor(value)) {
    const { re, im } = reverseAxes(value);
    const shape = [1, 1, ...value.shape].slice(Math.min(2, value.shape.length));
    return array(
      name,
      MX.double | (im ? COMPLEX_FLAG : 0),
      shape,
      ...(im ? [re, im] : [re]).map((part) => element(MI.double, bytesOf(part))),
    );
  }
  const names = Object.keys(value.fields).map((field) => Buffer.from(field.padEnd(FIELD_NAME_BYTES, "\0")));
  // Readers expect the length of the names in the short form of an element, with its type and size in one word.
  const nameLength = bytesOf(Int32Array.of(MI.int32 | (4 << 16), FIELD_NAME_BYTES));
  return array(
    name,
    MX.struct,
    [1, 1],
    nameLength,
    element(MI.int8, ...names),
    ...Object.values(value.fields).map((field) => variable("", field)),
  );
}

/** A Level 5 MAT-file with a variable for each field. */
export function writeMat({ fields }: Struct): Buffer {
  const header = Buffer.from("MATLAB 5.0 MAT-file, written by evocode".padEnd(MAT_HEADER_BYTES));
  header.fill(0, 116).write("\x00\x01IM", 124, "latin1");
  return Buffer.concat([header, ...Object.entries(fields).map(([name, value]) => variable(name, value))]);
}
