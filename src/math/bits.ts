export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of a word in the reflected Gray order. */
export function grayPosition(label: number): number {
  let position = 0;
  for (let rest = label; rest > 0; rest >>= 1) position ^= rest;
  return position;
}

/** The number in `count` bits from `start`. The first bit is the highest. */
export function readBits(bits: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let i = start; i < start + count; i++) value = (value << 1) | bits[i];
  return value;
}

export function writeBits(bits: Uint8Array, start: number, count: number, value: number): void {
  for (let i = 0; i < count; i++) bits[start + i] = (value >>> (count - 1 - i)) & 1;
}

export function isPowerOfTwo(value: number): boolean {
  return Number.isInteger(Math.log2(value)) && value >= 1;
}
