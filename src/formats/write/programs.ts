import { range } from "../../math/arrays.js";
import type { Tensor } from "../../math/tensor.js";
import { exactNumber, identifier, isList, isTensor, leavesOf, type Struct, type Value } from "../values.js";

// Source code for MATLAB, Python and C. A user's text goes only into string literals, never into a comment.

/** Nested brackets with a line for each innermost list. */
function nested(
  shape: readonly number[],
  entry: (index: number) => string,
  [open, close]: string,
  indent: string,
  offset = 0,
): string {
  if (shape.length === 0) return entry(offset);
  const items = range(shape[0]).map((i) =>
    nested(shape.slice(1), entry, open + close, `${indent}  `, offset * shape[0] + i),
  );
  if (shape.length === 1) return `${open}${items.join(", ")}${close}`;
  return `${open}\n${items.map((item) => `${indent}  ${item},\n`).join("")}${indent}${close}`;
}

function matlabText(text: string): string {
  const pieces = text.split(/([^\x20-\x7e\xa0-\uffff])/).filter((piece) => piece !== "");
  const literals = pieces.map((piece) =>
    /^[^\x20-\x7e\xa0-\uffff]$/.test(piece)
      ? `char(${piece.charCodeAt(0)})`
      : `'${piece.replaceAll("'", "''")}'`,
  );
  return literals.length === 1 ? literals[0] : `['' ${literals.join(" ")}]`;
}

function matlabArray({ shape, re, im }: Tensor): string {
  const number = (value: number): string => exactNumber(value, "Inf", "NaN");
  const entry = (i: number): string =>
    im?.[i] ? `${number(re[i])}${im[i] < 0 ? "" : "+"}${number(im[i])}i` : number(re[i]);
  const [rows, columns] = [1, 1, ...shape].slice(-2);
  const page = (first: number): string => {
    const lines = range(rows).map((row) =>
      range(columns)
        .map((column) => entry(first + row * columns + column))
        .join(", "),
    );
    return rows === 1 ? `[${lines[0]}]` : `[\n  ${lines.join(";\n  ")}]`;
  };
  if (shape.length === 0) return entry(0);
  return shape.length < 3
    ? page(0)
    : `cat(3, ${range(shape[0])
        .map((n) => page(n * rows * columns))
        .join(", ")})`;
}

function matlabStatements({ fields }: Struct, prefix: string): string[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (typeof value === "string") return `${prefix}${name} = ${matlabText(value)};`;
    if (isTensor(value)) return `${prefix}${name} = ${matlabArray(value)};`;
    return isList(value)
      ? value.flatMap((item, i) => matlabStatements(item, `${prefix}${name}{${i + 1}}.`))
      : matlabStatements(value, `${prefix}${name}.`);
  });
}

/** A script that sets a variable for each field. It takes stacks with their index first, and writes them as pages. */
export function writeMatlab(struct: Struct): string {
  return `% Written by evocode. Run it in MATLAB or Octave. Matrix n of a stack is X(:,:,n).\n${matlabStatements(struct, "").join("\n")}\n`;
}

function pythonValue(value: Value, indent: string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (isList(value))
    return `[\n${value.map((item) => `${indent}  ${pythonValue(item, `${indent}  `)},\n`).join("")}${indent}]`;
  if (!isTensor(value)) {
    const lines = Object.entries(value.fields).map(
      ([name, field]) => `${indent}  "${name}": ${pythonValue(field, `${indent}  `)},\n`,
    );
    return `{\n${lines.join("")}${indent}}`;
  }
  const number = (x: number): string => exactNumber(x, 'float("inf")', 'float("nan")');
  const { shape, re, im } = value;
  return nested(
    shape,
    (i) => (im ? `complex(${number(re[i])}, ${number(im[i])})` : number(re[i])),
    "[]",
    indent,
  );
}

/** A module of plain lists, which needs no package. */
export function writePython({ fields }: Struct): string {
  const statements = Object.entries(fields).map(([name, value]) => `${name} = ${pythonValue(value, "")}\n`);
  return `"""Written by evocode. Matrix n of a stack is X[n], and numpy.array(X) makes an array of it."""\n\n${statements.join("")}`;
}

const C_LINE_BYTES = 100;

function cText(text: string): string {
  // Octal escapes have a fixed length, and escaping ? keeps trigraphs from forming.
  const escaped = Array.from(Buffer.from(text), (byte) =>
    byte < 32 || byte > 126 || '"\\?'.includes(String.fromCharCode(byte))
      ? `\\${byte.toString(8).padStart(3, "0")}`
      : String.fromCharCode(byte),
  );
  const lines = range(Math.max(1, Math.ceil(escaped.length / C_LINE_BYTES))).map(
    (i) => `"${escaped.slice(i * C_LINE_BYTES, (i + 1) * C_LINE_BYTES).join("")}"`,
  );
  return lines.join("\n  ");
}

/** A header of constants whose names begin with `name`. A complex array is two, ending in `_re` and `_im`. */
export function writeC(struct: Struct, name: string): string {
  const prefix = identifier(name);
  const declarations = leavesOf(struct).flatMap(([path, leaf]) => {
    const full = [prefix, ...path].join("_");
    if (typeof leaf === "string") return `static const char ${full}[] = ${cText(leaf)};`;
    const parts = leaf.im
      ? ([
          ["_re", leaf.re],
          ["_im", leaf.im],
        ] as const)
      : ([["", leaf.re]] as const);
    const literal = (value: number): string =>
      exactNumber(value, "INFINITY", "NAN").replace(/^-?\d{10,}$/, "$&.0");
    return parts.map(([suffix, values]) => {
      const sizes = leaf.shape.map((length) => `[${length}]`).join("");
      return `static const double ${full}${suffix}${sizes} = ${nested(leaf.shape, (i) => literal(values[i]), "{}", "")};`;
    });
  });
  const guard = `EVOCODE_${prefix.toUpperCase()}_H`;
  const lines = [
    "/* Written by evocode. Matrix n of a stack is X[n]. */",
    `#ifndef ${guard}`,
    `#define ${guard}`,
    "",
    "#include <math.h>",
    "",
  ];
  return `${[...lines, ...declarations, "", "#endif"].join("\n")}\n`;
}
