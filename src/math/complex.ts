export type Complex = readonly [re: number, im: number];

export function times(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

export function scaled(a: Complex, factor: number): Complex {
  return [a[0] * factor, a[1] * factor];
}

export function plus(a: Complex, b: Complex): Complex {
  return [a[0] + b[0], a[1] + b[1]];
}

export function minus(a: Complex, b: Complex): Complex {
  return [a[0] - b[0], a[1] - b[1]];
}

export function conjugate(a: Complex): Complex {
  return [a[0], 0 - a[1]];
}

/** |a|². */
export function energy(a: Complex): number {
  return a[0] * a[0] + a[1] * a[1];
}

/** e^(j·radians), exact on the axes. */
export function phasor(radians: number): Complex {
  const exact = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  return [exact(Math.cos(radians)), exact(Math.sin(radians))];
}

/** An entry as design files write it: a real number, or [re, im]. */
export type Entry = number | Complex;

export function toComplex(entry: Entry): Complex {
  return typeof entry === "number" ? [entry, 0] : entry;
}

export function toEntry([re, im]: Complex): Entry {
  return im === 0 ? re + 0 : [re + 0, im];
}
