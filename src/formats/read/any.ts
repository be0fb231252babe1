import type { Found } from "../values.js";
import { readCsv } from "./csv.js";
import { readMat } from "./mat.js";
import { NPY_MAGIC, readNpy, readNpz } from "./numpy.js";
import { readTyped } from "./typed.js";

/** What the bytes hold decides the format, and the name only breaks ties. */
export function binaryFormat(bytes: Buffer, extension: string): "npy" | "npz" | "mat" | undefined {
  const head = bytes.toString("latin1", 0, 8);
  if (head.startsWith(NPY_MAGIC)) return "npy";
  if (head.startsWith("PK\x03\x04")) return "npz";
  if (/^MATLAB [57]/.test(head)) return "mat";
  return (["npy", "npz", "mat"] as const).find((format) => extension === `.${format}`);
}

export function binaryReader(bytes: Buffer, extension: string): (() => Found) | undefined {
  const format = binaryFormat(bytes, extension);
  const readers = {
    npy: (): Found => new Map([["matrix", readNpy(bytes)]]),
    npz: () => readNpz(bytes),
    mat: () => readMat(bytes),
  };
  return format && readers[format];
}

export const hasBrackets = (text: string, extension: string): boolean =>
  extension !== ".csv" && text.includes("[");

/** For arrays as they are typed in a program, or for a table. */
export function textReader(text: string, extension: string): () => Found {
  if (hasBrackets(text, extension)) return () => readTyped(text);
  return () =>
    extension !== ".csv" && /^[^\n]*;[^\n]*$/.test(text.trim()) ? readTyped(`[${text}]`) : readCsv(text);
}
