// Upper bounds by exhaustive search. They share no code with the searches that they judge.
import { range } from "../../dist/math/arrays.js";
import { namedConstellation } from "../../dist/sim/constellation.js";

/** @type {(items: number[]) => number[][]} */
const orderings = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) => orderings(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/**
 * Whether no partition with as many levels as dimensions passes this product distance. Every vector is then a point,
 * so a difference in a smallest subset meets the least gap of each coordinate. The factors in P only reorder a map.
 * @type {(problem: { q: number, dimension: number }, distance: number) => boolean}
 */
export function noPartitionPasses({ q, dimension }, distance) {
  const gapsOf = (map) =>
    range(q - 1).map((i) =>
      Math.min(...map.map((level, element) => Math.abs(level - map[element ^ (i + 1)]))),
    );
  const profiles = [
    ...new Map(
      orderings(range(q))
        .map(gapsOf)
        .map((gaps) => [gaps.join(), gaps]),
    ).values(),
  ];
  const passes = (products, left, first) =>
    left === 0
      ? products.every((product) => product > distance)
      : profiles.some(
          (gaps, i) =>
            i >= first &&
            passes(
              products.map((product, at) => product * gaps[at]),
              left - 1,
              i,
            ),
        );
  return !passes(range(q - 1).fill(1), dimension, 0);
}

/** Every linear map of the labels, as the image of each, for which `allows` holds between each label and its image. */
function linearMaps(q, allows, images = [0]) {
  if (images.length === q) return [images];
  return range(q).flatMap((image) =>
    images.every((other, label) => allows(label + images.length, other ^ image))
      ? linearMaps(q, allows, [...images, ...images.map((other) => other ^ image)])
      : [],
  );
}

/**
 * Whether no MDS code of diversity 2 on three or more channels passes this ζ. Its parity is a sum of one linear map of
 * each symbol. Any two symbols take their labels freely, so a word on two channels meets the least distances of both
 * of its label differences: each map, and each quotient of two, must keep their product above ζ².
 * @type {(problem: { channels: number, constellation: string }, zeta: number) => boolean}
 */
export function noCodePasses({ channels, constellation }, zeta) {
  const { points } = namedConstellation(constellation);
  const squares = range(points.length).map((delta) =>
    Math.min(
      ...points.map(
        ([x, y], label) => (x - points[label ^ delta][0]) ** 2 + (y - points[label ^ delta][1]) ** 2,
      ),
    ),
  );
  const floor = (zeta * Math.min(...squares.slice(1))) ** 2 * (1 + 1e-9);
  // Labels are renumbered on a basis of near differences, which cuts the walk short the soonest.
  const order = [0];
  for (const delta of range(points.length).sort((a, b) => squares[a] - squares[b]))
    if (!order.includes(delta)) order.push(...order.map((own) => own ^ delta));
  const allows = (first, second) => squares[order[first]] * squares[order[second]] > floor;
  const maps = linearMaps(points.length, allows).map((map) => map.map((_, image) => map.indexOf(image)));
  // Those are the inverses, which give the labels of two symbols that cancel in the parity.
  const agree = (first, second) => first.every((label, image) => image === 0 || allows(label, second[image]));
  const holdsSet = (rest, size) =>
    size === 0 ||
    rest.some((map, i) =>
      holdsSet(
        rest.slice(i + 1).filter((other) => agree(map, other)),
        size - 1,
      ),
    );
  return !holdsSet(maps, channels - 1);
}

/**
 * Whether it is proved that no design of a stored search's problem passes this value of its default objective.
 * @type {(problem: object, value: number) => boolean}
 */
export function isOptimal(problem, value) {
  const { kind, q, diversity, labels, minEuclideanDistance } = problem;
  if (kind === "multilevel") return q <= 8 && noPartitionPasses(problem, value);
  if (kind === "mds")
    return diversity === 2 && labels === "fixed" && !minEuclideanDistance && noCodePasses(problem, value);
  return kind === "stbc" && value === 0;
}
