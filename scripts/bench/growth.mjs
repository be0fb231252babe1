// How time and memory grow with the size of a problem.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { command, peakMegabytes, scratch, short, show } from "./kit.mjs";

const GENERATIONS = 8;
const problems = [
  ...[
    [4, 4],
    [8, 5],
    [12, 6],
    [16, 8],
  ].map(([n, antennas]) => [
    `stbc (${n},${antennas},${n})`,
    { kind: "stbc", symbols: n, antennas, slots: n },
  ]),
  ...[
    [4, 8, 3],
    [3, 12, 2],
    [5, 15, 3],
    [4, 18, 2],
    [5, 18, 3],
  ].map(([channels, bits, diversity]) => [
    `mds (${channels},${bits},${diversity})`,
    { kind: "mds", channels, bits, diversity },
  ]),
];
const rows = problems.map(([label, problem]) => {
  const file = join(scratch, "growth.json");
  writeFileSync(file, JSON.stringify({ problem, stop: { generations: GENERATIONS } }));
  const [whole, { seconds }] = command("search", file, "--no-validate");
  return [label, short(seconds), short(whole), short(peakMegabytes("search", file, "--no-validate"))];
});
show(
  `${GENERATIONS} generations with default settings, on all cores`,
  ["problem", "search, s", "with start-up and metrics, s", "peak MB"],
  rows,
);
