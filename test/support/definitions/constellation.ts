import { choices, least, total, upTo } from "../plain.js";

const squared = (vector) => vector.reduce((sum, x) => sum + x * x, 0);
const gapOf = (a, b) => a.map((x, i) => x - b[i]);

/** The mean squared norm over the least squared distance. */
export function energyAtUnitDistance(points) {
  const nearest = least(points.flatMap((a, i) => points.slice(0, i).map((b) => squared(gapOf(a, b)))));
  return total(points.map(squared)) / points.length / nearest;
}

/** The GMI and the mutual information in AWGN, in bits a point, as sums over the noise on a grid of `step` deviations. */
export function informationInNoise(points, snrDb, step = 0.5, reach = 5.5) {
  const [size, dimension] = [points.length, points[0].length];
  const scale = Math.sqrt((10 ** (snrDb / 10) * dimension * size) / total(points.map(squared)));
  const half = Math.ceil(reach / step);
  const axis = upTo(2 * half + 1).map((k) => (k - half) * step);
  const noises = choices(upTo(dimension).map(() => axis)).filter((noise) => squared(noise) < reach ** 2);
  const mass = total(noises.map((noise) => Math.exp(-squared(noise) / 2))) * size;
  const sharing = new Float64Array(Math.ceil(Math.log2(size)));
  let [gmi, mi] = [Math.log2(size), Math.log2(size)];
  for (const [sent, point] of points.entries()) {
    const near = points
      .map((other, label) => ({ label, gap: gapOf(point, other).map((x) => x * scale) }))
      .filter(({ gap }) => squared(gap) < (2 * reach) ** 2);
    for (const noise of noises) {
      const density = Math.exp(-squared(noise) / 2);
      let all = 0;
      sharing.fill(0);
      for (const { label, gap } of near) {
        let square = 0;
        for (let i = 0; i < dimension; i++) square += (gap[i] + noise[i]) ** 2;
        const likelihood = Math.exp(-square / 2);
        all += likelihood;
        for (let bit = 0; bit < sharing.length; bit++)
          sharing[bit] += (~((label ^ sent) >> bit) & 1) * likelihood;
      }
      mi -= (density / mass) * Math.log2(all / density);
      for (const part of sharing) gmi -= (density / mass) * Math.log2(all / part);
    }
  }
  return { gmi, mi };
}
