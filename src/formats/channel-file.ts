import { extname } from "node:path";
import { InputError, withKeyNamed } from "../common/errors.js";
import { MOST_ANTENNAS } from "../sim/channels/correlation.js";
import { createSampleBuffer, gainsOf, SAMPLES_LAST, searchCount } from "../sim/channels/samples.js";
import { readBytes } from "./files.js";
import { binaryFormat } from "./read/any.js";
import { chooseArray, writeShape } from "./read/choose.js";
import { viewMat } from "./read/mat.js";
import { Allowance, type ArrayView } from "./read/numbers.js";
import { viewNpy, viewNpz } from "./read/numpy.js";

/** 256 MiB of numbers, and room for a header. */
const MOST_FILE_BYTES = 2 ** 28 + 2 ** 16;
/** As many as such a file holds in single precision. They take 512 MiB as complex numbers. */
const MOST_GAINS = 2 ** 26;
const LAYOUT = "samples × receivers × antennas";

function arraysIn(bytes: Buffer, path: string): { arrays: Map<string, ArrayView | string>; isMat: boolean } {
  const format = binaryFormat(bytes, extname(path).toLowerCase());
  if (!format) throw new InputError("channel matrices must be in a .npy, .npz or .mat file");
  const allowance = new Allowance(
    MOST_GAINS / 2 + 2 ** 16,
    "it unpacks to more than 512 MiB; save fewer samples",
  );
  const readers = {
    npy: () => new Map([["H", viewNpy(bytes)]]),
    npz: () => viewNpz(bytes, allowance),
    mat: () => viewMat(bytes, allowance),
  };
  return { arrays: readers[format](), isMat: format === "mat" };
}

function checkedShape({ shape }: ArrayView): [count: number, receivers: number, antennas: number] {
  const [count, receivers, antennas = 1] = shape;
  const fault = `it must hold ${LAYOUT}, but its shape is ${writeShape(shape)}`;
  if (count * receivers * antennas === 0) throw new InputError(`${fault}, which is empty`);
  if (Math.max(receivers, antennas) > MOST_ANTENNAS) {
    const advice = antennas > receivers ? SAMPLES_LAST : "";
    throw new InputError(`${fault}, and a link has at most ${MOST_ANTENNAS} antennas on each side${advice}`);
  }
  if (count * receivers * antennas > MOST_GAINS)
    throw new InputError(`it holds more than ${MOST_GAINS} gains; save fewer samples`);
  return [count, receivers, antennas];
}

/** Where each entry r · antennas + i of the first matrix lies. */
function entryOffsets({ strides }: ArrayView, receivers: number, antennas: number): Float64Array {
  return Float64Array.from(
    { length: receivers * antennas },
    (_, entry) => Math.floor(entry / antennas) * strides[1] + (entry % antennas) * (strides[2] ?? 0),
  );
}

/** The sum of |h|² over some samples. The order is that of the samples, so every format gives the same bits. */
function energyOf(view: ArrayView, offsets: Float64Array, first: number, end: number): number {
  const { re, im, strides, shape } = view;
  let total = 0;
  for (let sample = first; sample < end; sample++) {
    for (let entry = 0; entry < offsets.length; entry++) {
      const at = sample * strides[0] + offsets[entry];
      const [a, b] = [re(at), im ? im(at) : 0];
      total += a * a + b * b;
      if (Number.isFinite(total)) continue;
      const what = Number.isNaN(total) ? "is NaN" : "is infinite, or too large";
      const antennas = shape[2] ?? 1;
      throw new InputError(
        `the gain of sample ${sample + 1}, receiver ${Math.floor(entry / antennas) + 1}, antenna ${(entry % antennas) + 1} (counted from 1) ${what}; leave such samples out`,
      );
    }
  }
  return total;
}

function toSampleBuffer(view: ArrayView): SharedArrayBuffer {
  const [count, receivers, antennas] = checkedShape(view);
  const offsets = entryOffsets(view, receivers, antennas);
  const searchEnergy = energyOf(view, offsets, 0, searchCount(count));
  const energy = searchEnergy + energyOf(view, offsets, searchCount(count), count);
  const filePower = energy / (count * offsets.length);
  if (filePower === 0) throw new InputError("all of its gains are zero");
  const buffer = createSampleBuffer({
    count,
    receivers,
    antennas,
    filePower,
    searchShare: searchEnergy / energy,
  });
  const gains = gainsOf(buffer);
  const scale = 1 / Math.sqrt(filePower);
  const { re, im, strides } = view;
  for (let sample = 0, to = 0; sample < count; sample++) {
    for (let entry = 0; entry < offsets.length; entry++, to += 2) {
      const at = sample * strides[0] + offsets[entry];
      gains[to] = scale * re(at);
      if (im) gains[to + 1] = scale * im(at);
    }
  }
  return buffer;
}

/** The channel matrices of a `.npy`, `.npz` or `.mat` file, in the form of `sim/channels/samples.ts`. */
export function readChannelFile(path: string, variable: string | undefined): SharedArrayBuffer {
  const bytes = readBytes(path, MOST_FILE_BYTES);
  return withKeyNamed(
    () => {
      const { arrays, isMat } = arraysIn(bytes, path);
      const isStack = ({ shape }: ArrayView): boolean => shape.length === 3;
      // MATLAB drops a last axis of 1, so there a matrix is the samples of one transmit antenna.
      const isFlat = ({ shape }: ArrayView): boolean => isMat && shape.length === 2 && shape[0] > 1;
      const tests = [isStack, isFlat].flatMap((fits) => [
        (array: ArrayView, name: string) => name === "H" && fits(array),
        fits,
      ]);
      return toSampleBuffer(chooseArray(arrays, variable, `an array of ${LAYOUT}`, tests));
    },
    () => path,
  );
}
