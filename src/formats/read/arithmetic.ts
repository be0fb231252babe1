import { InputError } from "../../common/errors.js";
import { type Complex, conjugate, energy, phasor, plus, scaled, times } from "../../math/complex.js";
import type { Tensor } from "../../math/tensor.js";

// The arithmetic that typed matrices may use: sums, a factor before or after a matrix, and a few functions.

export const scalar = ([re, im]: Complex): Tensor => ({
  shape: [],
  re: Float64Array.of(re),
  im: Float64Array.of(im),
});

const at = ({ re, im }: Tensor, i: number): Complex => [re[i % re.length], im?.[i % re.length] ?? 0];

function fromEntries(shape: readonly number[], count: number, entry: (index: number) => Complex): Tensor {
  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) [re[i], im[i]] = entry(i);
  return { shape, re, im };
}

function power(base: Complex, [exponent, imaginary]: Complex): Complex {
  if (base[1] === 0 && imaginary === 0 && (base[0] >= 0 || Number.isInteger(exponent)))
    return [base[0] ** exponent, 0];
  const [logarithm, angle] = [Math.log(energy(base)) / 2, Math.atan2(base[1] + 0, base[0])];
  return scaled(
    phasor(exponent * angle + imaginary * logarithm),
    Math.exp(exponent * logarithm - imaginary * angle),
  );
}

const OPERATORS: Record<string, (a: Complex, b: Complex) => Complex> = {
  "+": plus,
  "-": (a, b) => plus(a, scaled(b, -1)),
  "*": times,
  "/": (a, b) => (b[1] === 0 ? [a[0] / b[0], a[1] / b[0]] : scaled(times(a, conjugate(b)), 1 / energy(b))),
  "^": power,
};

export const FUNCTIONS: Readonly<Record<string, (x: Complex) => Complex>> = {
  sqrt: (x) => (x[1] === 0 && x[0] >= 0 ? [Math.sqrt(x[0]), 0] : power(x, [0.5, 0])),
  exp: ([re, im]) => scaled(phasor(im), Math.exp(re)),
  cos: ([re, im]) => [Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im)],
  sin: ([re, im]) => [Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im)],
  array: (x) => x,
};

export const CONSTANTS: Readonly<Record<string, Complex>> = {
  i: [0, 1],
  j: [0, 1],
  pi: [Math.PI, 0],
  π: [Math.PI, 0],
  e: [Math.E, 0],
  NaN: [Number.NaN, 0],
  Inf: [Infinity, 0],
};

export function applyFunction(name: string, value: Tensor): Tensor {
  return fromEntries(value.shape, value.re.length, (i) => FUNCTIONS[name](at(value, i)));
}

export function applyOperator(operator: string, left: Tensor, right: Tensor): Tensor {
  const [leftIsOne, rightIsOne] = [left.re.length === 1, right.re.length === 1];
  const isSum =
    "+-".includes(operator) && (leftIsOne || rightIsOne || left.shape.join() === right.shape.join());
  if (
    !isSum &&
    !(operator === "*" ? leftIsOne || rightIsOne : rightIsOne && (operator === "/" || leftIsOne))
  ) {
    throw new InputError(
      `"${operator}" cannot join a ${left.shape.join("×") || "number"} and a ${right.shape.join("×") || "number"} here; write the result out`,
    );
  }
  const { shape, re } = left.re.length > right.re.length || right.shape.length === 0 ? left : right;
  return fromEntries(shape, re.length, (i) => OPERATORS[operator](at(left, i), at(right, i)));
}

/** Equal arrays, one after another along a new first axis. */
export function stack(items: readonly Tensor[], what: string): Tensor {
  const odd = items.findIndex(({ shape }) => shape.join() !== items[0].shape.join());
  if (odd >= 0)
    throw new InputError(
      `${what} ${odd + 1} has the size ${items[odd].shape.join("×") || 1}, but the first has ${items[0].shape.join("×") || 1}`,
    );
  const size = items[0].re.length;
  return fromEntries([items.length, ...items[0].shape], items.length * size, (i) =>
    at(items[Math.floor(i / size)], i),
  );
}

/** Rows such as `110100`, all of one length, as a matrix of bits. */
export function bitRows(words: readonly string[]): Tensor | undefined {
  if (words.length < 2 || !words.every((word) => /^[01]{2,}$/.test(word))) return undefined;
  return stack(
    words.map((word) => ({ shape: [word.length], re: Float64Array.from(word, Number) })),
    "row",
  );
}
