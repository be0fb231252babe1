// The soft minimum that ../descent.ts describes, and its derivatives, two coordinates at a time.
//
// All values are doubles. A row holds the real parts of the coordinates in whole vectors, and then their imaginary
// parts. The spare place beside an odd last coordinate holds 0.
import { heapStart, reserve } from "../../../../common/assembly/kit";

let size = 0;
let count = 0;
/** In bytes, of half a row. */
let half: usize = 0;
/** The matrix, and the derivatives by its entries: a row for each of its rows. */
let matrix: usize = 0;
let slopes: usize = 0;
/** The differences' real parts, then their imaginary parts, and then a weight for each. */
let differences: usize = 0;
/** For each difference: a row with its image, and that image's product. */
let images: usize = 0;
let products: usize = 0;
/** Half a row of what is added to each square: the floor, and 1 at the spare place. */
let floors: usize = 0;

/** Lays out and clears the memory in the order above, and returns where it begins. */
export function prepare(dimension: i32, differenceCount: i32, floor: f64): usize {
  size = dimension;
  count = differenceCount;
  half = 8 * ((size + 1) & ~1);
  matrix = heapStart();
  slopes = matrix + 2 * half * size;
  differences = slopes + 2 * half * size;
  images = (differences + 8 * count * (2 * size + 1) + 15) & ~15;
  floors = images + 2 * half * count;
  products = floors + half;
  reserve(products + 8 * count);
  memory.fill(matrix, 0, differences - matrix);
  for (let i = 0; i < i32(half >> 3); i++) store<f64>(floors + 8 * i, i < size ? floor : 1);
  return matrix;
}

@inline function squares(re: v128, im: v128, at: usize): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im)), v128.load(floors + at));
}

@inline function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Fills the images and their products, and returns the least product. */
@inline function fillImages(isComplex: bool): f64 {
  const bytes = half;
  const length: usize = 8 * size;
  const imaginary = length * count;
  let least = Infinity;
  for (let index = 0, own = differences, image = images; index < count; index++, own += length, image += 2 * bytes) {
    let product = f64x2.splat(1);
    for (let at: usize = 0; at < bytes; at += 16) {
      let re = f64x2.splat(0);
      let im = re;
      for (let k = own, entry = matrix + at; k < own + length; k += 8, entry += 2 * bytes) {
        const a = v128.load64_splat(k);
        re = plusProduct(re, a, v128.load(entry));
        if (!isComplex) continue;
        const b = v128.load64_splat(k + imaginary);
        re = f64x2.sub(re, f64x2.mul(b, v128.load(entry + bytes)));
        im = plusProduct(plusProduct(im, a, v128.load(entry + bytes)), b, v128.load(entry));
      }
      v128.store(image + at, re);
      v128.store(image + bytes + at, im);
      product = f64x2.mul(product, squares(re, im, at));
    }
    const whole = f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1);
    store<f64>(products + 8 * index, whole);
    if (whole < least) least = whole;
  }
  return least;
}

/** Adds `term` times the derivatives of −ln(product) of one difference. */
@inline function pull(index: i32, term: f64, isComplex: bool): void {
  const bytes = half;
  const length: usize = 8 * size;
  const imaginary = length * count;
  const own = differences + length * index;
  const image = images + 2 * bytes * index;
  for (let at: usize = 0; at < bytes; at += 16) {
    const factor = f64x2.div(f64x2.splat(-2 * term), squares(v128.load(image + at), v128.load(image + bytes + at), at));
    const re = f64x2.mul(factor, v128.load(image + at));
    const im = f64x2.mul(factor, v128.load(image + bytes + at));
    for (let k = own, slope = slopes + at; k < own + length; k += 8, slope += 2 * bytes) {
      const a = v128.load64_splat(k);
      v128.store(slope, plusProduct(v128.load(slope), re, a));
      if (!isComplex) continue;
      const b = v128.load64_splat(k + imaginary);
      v128.store(slope, plusProduct(v128.load(slope), im, b));
      v128.store(slope + bytes, f64x2.sub(plusProduct(v128.load(slope + bytes), im, a), f64x2.mul(re, b)));
    }
  }
}

/** ln(Σ weight · product^−sharpness) / sharpness. Unless `isComplex`, the matrix and the differences must be real. */
export function softMinimum(sharpness: f64, isComplex: bool): f64 {
  const least = isComplex ? fillImages(true) : fillImages(false);
  memory.fill(slopes, 0, differences - slopes);
  // Terms under e⁻²⁵ of the largest change nothing that the line search could see.
  const reach = least * Math.exp(25 / sharpness);
  let total: f64 = 0;
  for (let index = 0, weights = differences + 16 * size * count; index < count; index++) {
    const product = load<f64>(products + 8 * index);
    if (product > reach) continue;
    const ratio = least / product;
    const term = load<f64>(weights + 8 * index) * (sharpness == 1 ? ratio : Math.exp(sharpness * Math.log(ratio)));
    total += term;
    if (isComplex) pull(index, term, true);
    else pull(index, term, false);
  }
  for (let at = slopes; at < differences; at += 8) store<f64>(at, load<f64>(at) / total);
  return Math.log(total) / sharpness - Math.log(least);
}
