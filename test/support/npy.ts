/** A `.npy` file of complex doubles, from [re, im] pairs in C order. */
export function npy(shape, entries) {
  const header = `{'descr': '<c16', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`.padEnd(117);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"),
    Buffer.from(Float64Array.from(entries.flat()).buffer),
  ]);
}

/** Channel matrices with Gaussian entries. */
export function randomChannels(shape, random) {
  const length = shape.reduce((a, b) => a * b);
  return npy(
    shape,
    Array.from({ length }, () => [random.normal(), random.normal()]),
  );
}
