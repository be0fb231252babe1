// An evocode plug-in with a whole family: constellations whose points lie on rings (APSK). Copy it to start your own.
//
// A design gives each ring its number of points, its radius, and the angle of its first point in degrees.
// Labels count the points from the first ring's on. A genome holds each ring's radius and angle, scaled to 0…1.
import { customConstellation, InputError, linearLink } from "evocode";

/** @typedef {import("evocode").Design & { rings: number[], radii: number[], angles: number[] }} Apsk */

/** @type {(value: unknown, key: string, length?: number) => number[]} */
function numbers(value, key, length) {
  if (Array.isArray(value) && value.every(Number.isFinite) && value.length === (length ?? value.length))
    return value;
  throw new InputError("must be a list with a number for each ring", [key]);
}

/** @type {(value: unknown) => number[]} */
function readRings(value) {
  const rings = numbers(value, "rings");
  const size = rings.reduce((total, count) => total + count, 0);
  if (rings.every((count) => Number.isInteger(count) && count > 0) && [2, 4, 8, 16, 32, 64].includes(size))
    return rings;
  throw new InputError("must be counts that add up to 2, 4, 8, 16, 32 or 64 points", ["rings"]);
}

/** @type {(design: Apsk) => import("evocode").Constellation} */
function constellationOf({ rings, radii, angles }) {
  const points = rings.flatMap((count, ring) =>
    Array.from({ length: count }, (_, i) => {
      const angle = 2 * Math.PI * (angles[ring] / 360 + i / count);
      return [radii[ring] * Math.cos(angle), radii[ring] * Math.sin(angle)];
    }),
  );
  return customConstellation(points);
}

/**
 * The distance of the two nearest points, at a mean energy of 1.
 * @type {(design: Apsk) => number}
 */
function leastDistance(design) {
  const { points } = constellationOf(design);
  return Math.min(
    ...points.flatMap(([x, y], i) => points.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v))),
  );
}

/** @type {import("evocode").CodeFamily<Apsk, { rings: number[] }>} */
const apsk = {
  kind: "apsk",
  objectives: [{ name: "leastDistance", better: "higher", value: leastDistance }],
  template: "problem:\n  kind: apsk\n  rings: [4, 12] # the points on each ring\n",

  readProblem({ rings, ...rest }) {
    const [unknown] = Object.keys(rest);
    if (unknown) throw new InputError("unknown key; the only one is rings", [unknown]);
    return { rings: readRings(rings) };
  },
  problem({ rings }) {
    const design = (genome) => ({
      kind: "apsk",
      name: `apsk-${rings.join("-")}`,
      rings,
      // Only the ratios of the radii matter, so keeping them above 0 loses nothing.
      radii: rings.map((_, ring) => 0.01 + genome[2 * ring]),
      angles: rings.map((count, ring) => (360 / count) * genome[2 * ring + 1]),
    });
    return {
      space: { type: "real", length: 2 * rings.length, min: 0, max: 1, blockLength: 2 },
      // Each objective is taken on the finished design, and there is no constraint, so nothing is scored here.
      objectives: [],
      score: () => ({ objectives: [] }),
      design,
    };
  },

  readDesign({ kind, name, ...keys }) {
    const rings = readRings(keys.rings);
    const [radii, angles] = ["radii", "angles"].map((key) => numbers(keys[key], key, rings.length));
    return { kind, name, rings, radii, angles };
  },
  metrics: (design) => ({ leastDistance: leastDistance(design) }),

  // One symbol on one antenna: its real part is sent as it is, and its imaginary part times j.
  link: (design, options) =>
    linearLink({ symbols: [constellationOf(design)], matrices: [[[1]], [[[0, 1]]]] }, options),
  // A frame is one symbol, so `fer` is the symbol error rate. The yardstick has all its points on one ring.
  validation: (design) => ({
    against: {
      kind: "apsk",
      name: "PSK",
      rings: [2 ** constellationOf(design).bits],
      radii: [1],
      angles: [0],
    },
    ebn0: [4, 6, 8, 10],
    link: { channel: "awgn" },
    measure: "fer",
  }),
  catalog: {
    "star-8": {
      source: "Two squares, with an equilateral triangle on each side of the inner one.",
      build: () => ({ rings: [4, 4], radii: [Math.SQRT2, 1 + Math.sqrt(3)], angles: [45, 0] }),
    },
  },

  sheets: ({ rings, radii, angles }) => [
    {
      name: "R",
      rows: rings.map((count, ring) => [count, radii[ring], angles[ring]]),
      note: "for each ring, its points, radius and angle",
    },
  ],
  drawings: (design) => [
    {
      type: "points",
      title: "The constellation",
      axes: ["in phase", "quadrature"],
      points: constellationOf(design).points.map(([x, y], label) => ({ x, y, label: String(label) })),
    },
  ],
  conventions:
    "Point i of a ring of n lies at its angle plus 360 i / n degrees. Labels count the points ring by ring.",
  toVariables: (design) =>
    Object.fromEntries(
      ["rings", "radii", "angles"].map((key) => [
        key,
        { shape: [design[key].length], re: Float64Array.from(design[key]) },
      ]),
    ),
  fromVariables: (variables) =>
    Object.fromEntries(["rings", "radii", "angles"].map((key) => [key, [...(variables[key]?.re ?? [])]])),
};

export const families = [apsk];
