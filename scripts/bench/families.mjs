// Whether the defaults reach the figures of the other four families.
import { show } from "./kit.mjs";
import { HEADER, reach } from "./targets.mjs";

const tcjm = { kind: "mds", channels: 3, bits: 12, diversity: 2 };
const qcjm = { kind: "mds", channels: 4, bits: 8, diversity: 3 };
const rotation = (dimension, constellation, target) => [
  `rotation, n = ${dimension}, ${constellation}`,
  { kind: "rotation", dimension, constellation },
  target,
  30,
];
const trellis = (points, states, rate, target) => [
  `${points}, ${states} states, rate ${rate}`,
  { kind: "trellis", points, states, rate },
  target,
  40,
];
const partition = (q, dimension, target) => [
  `partition, q = ${q}, m = ${dimension}`,
  { kind: "multilevel", q, dimension },
  target,
  30,
];

const cases = [
  ["TCJM", tcjm, 3.162, 30],
  ["TCJM, ξ ≥ 2", { ...tcjm, minEuclideanDistance: 2 }, 2.828, 30],
  ["QCJM", qcjm, 3.162, 30],
  ["QCJM, ξ ≥ √5", { ...qcjm, minEuclideanDistance: 2.236 }, 2.828, 30],
  rotation(2, "pam4", 0.4472),
  rotation(3, "pam4", 0.1428),
  rotation(4, "pam2", 0.0371),
  rotation(4, "pam4", 0.0371),
  ...[2, 4].flatMap((states) => [
    trellis("grid", states, 2.5, 2.285),
    trellis("grid", states, 3, 1.641),
    trellis("grid", states, 3.5, 1.185),
  ]),
  trellis("grid", 8, 3, 2.285),
  trellis("grid", 8, 4, 1.185),
  trellis("free", 4, 2.5, 2.45),
  trellis("free", 4, 3, 1.65),
  partition(4, 3, 2),
  partition(8, 2, 2),
  partition(8, 3, 4),
];
const rows = [];
for (const [label, problem, target, time] of cases) rows.push(await reach(label, problem, target, 10, time));
show("The other families with default settings", HEADER, rows);
