// The searches whose winners are shipped, by the name of the record.

const STBC_CLASSES = {
  "": { columnWeight: 1 },
  "-weight-2": { columnWeight: 2 },
  "-continuous": { columnWeight: "continuous" },
  "-by-symbol": { groups: "symbols" },
};

const stbc = (symbols, antennas, slots, suffix, more) => [
  `stbc-${symbols}-${antennas}-${slots}${suffix}`,
  { kind: "stbc", symbols, antennas, slots, ...more },
];

const mds = (channels, bits, diversity, suffix = "", more = {}) => [
  `mds-${channels}-${bits}-${diversity}${suffix}`,
  { kind: "mds", channels, bits, diversity, ...more },
];

const rotation = (dimension, constellation) => [
  `rotation-${dimension}-${constellation}`,
  { kind: "rotation", dimension, constellation },
];

const sizes = (text) => text.split(" ").map((size) => size.split(",").map(Number));

/** @type {[name: string, problem: object][]} */
export const GRID = [
  ...sizes("4,3,4 4,4,4 8,5,8 8,6,8 8,7,8 8,8,8").flatMap((size) =>
    Object.entries(STBC_CLASSES).map(([suffix, more]) => stbc(...size, suffix, more)),
  ),
  stbc(4, 4, 4, "-full-diversity", { groups: "symbols", rotation: "search", minDiversity: 4 }),
  stbc(4, 8, 8, "", {}),
  ...sizes("3,12,2 4,8,3 4,12,2 5,12,3 6,12,4").flatMap((size) => [
    mds(...size),
    mds(...size, "-free-labels", { labels: "search" }),
  ]),
  mds(3, 12, 2, "-euclidean", { minEuclideanDistance: 2 }),
  mds(4, 8, 3, "-euclidean", { minEuclideanDistance: 2.236 }),
  ...[2, 3, 4].map((dimension) => rotation(dimension, "pam4")),
  ...[4, 5, 6, 7, 8].map((dimension) => rotation(dimension, "pam2")),
  ...sizes("2,2.5 4,2.5 4,3 4,3.5 8,3 8,4 16,3").flatMap(([states, rate]) =>
    ["grid", "free"].map((points) => [
      `trellis-${states}-state-${rate}-${points}`,
      { kind: "trellis", states, rate, points },
    ]),
  ),
  ...sizes("4,3 8,2 8,3 16,2 16,3").map(([q, dimension]) => [
    `multilevel-${q}-${dimension}`,
    { kind: "multilevel", q, dimension },
  ]),
];
