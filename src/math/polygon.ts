import { type Complex, energy, minus, plus } from "./complex.js";

/** The corners of the points' convex hull, anticlockwise from the leftmost (Andrew's monotone chain). */
export function convexHull(points: readonly Complex[]): Complex[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turnsLeft = (a: Complex, b: Complex, c: Complex): boolean =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const [lower, upper] = [sorted, sorted.toReversed()].map((ordered) => {
    const chain: Complex[] = [];
    for (const point of ordered) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], point))
        chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
  return sorted.length === 1 ? sorted : [...lower, ...upper];
}

/** The largest |z₁ + z₂ + …|², with one point from each set. The sum's hull has the edges of all hulls, by angle. */
export function peakOfSum(sets: readonly (readonly Complex[])[]): number {
  const hulls = sets.map(convexHull);
  // From the leftmost corner, edges run from just past straight down, round to straight down.
  const angleOf = ([x, y]: Complex): number => Math.atan2(y + 0, x) + (x <= 0 && y < 0 ? 2 * Math.PI : 0);
  const edges = hulls
    .flatMap((hull) => hull.map((corner, i) => minus(hull[(i + 1) % hull.length], corner)))
    .map((edge) => ({ edge, angle: angleOf(edge) }))
    .sort((a, b) => a.angle - b.angle);
  let corner = hulls.reduce<Complex>((total, [first]) => plus(total, first), [0, 0]);
  let peak = energy(corner);
  for (const { edge } of edges) {
    corner = plus(corner, edge);
    peak = Math.max(peak, energy(corner));
  }
  return peak;
}
