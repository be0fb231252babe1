// Linear algebra over GF(2). A vector is the bits of a 32-bit integer.

/**
 * Eliminates on `images`, and does the same to `sources`, in place. It returns the rank r: the first r
 * images are then independent and the rest are zero, so the rest of the sources span the kernel.
 */
export function eliminate(images: Int32Array, sources: Int32Array, count: number = images.length): number {
  let rank = 0;
  for (let i = 0; i < count; i++) {
    const image = images[i];
    if (image === 0) continue;
    const source = sources[i];
    images[i] = images[rank];
    sources[i] = sources[rank];
    images[rank] = image;
    sources[rank++] = source;
    const pivot = image & -image;
    for (let j = i + 1; j < count; j++) {
      if ((images[j] & pivot) === 0) continue;
      images[j] ^= image;
      sources[j] ^= source;
    }
  }
  return rank;
}

export function rankOf(vectors: ArrayLike<number>): number {
  return eliminate(Int32Array.from(vectors), new Int32Array(vectors.length));
}

/** Every sum of the vectors. Bit i of an index selects vector i. */
export function spanOf(vectors: ArrayLike<number>): Int32Array {
  const sums = new Int32Array(1 << vectors.length);
  for (let index = 1; index < sums.length; index++)
    sums[index] = sums[index & (index - 1)] ^ vectors[lowestBit(index)];
  return sums;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
