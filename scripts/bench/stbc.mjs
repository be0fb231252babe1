// Whether the defaults reach the published costs, and those of sizes that the paper never tried.
import { command, median, seeds, short, show } from "./kit.mjs";
import { HEADER, reach } from "./targets.mjs";

/** The cost of Alamouti's code, repeated in time, with the antennas shared out between its two columns. */
const repeatedAlamouti = (symbols, antennas) =>
  [Math.floor, Math.ceil]
    .map((round) => round(antennas / 2))
    .reduce((cost, share) => cost + 2 * symbols * share * (share - 1), 0);

const cases = [
  [4, 3, 4, 2, 12, 20],
  [4, 4, 4, 1, 32, 20],
  [8, 5, 8, 1, 128, 20],
  [3, 4, 4, 1, 0, 20],
  ...[
    [6, 5],
    [8, 7],
    [10, 6],
    [16, 8],
  ].map(([n, antennas]) => [n, antennas, n, 1, repeatedAlamouti(n, antennas), 5]),
  [4, 8, 8, 1, 0, 5],
  [8, 5, 8, "continuous", 120, 5],
  [4, 5, 4, "continuous", 60, 5],
];
const rows = [];
for (const [symbols, antennas, slots, columnWeight, target, count] of cases) {
  rows.push(
    await reach(
      `(${symbols},${antennas},${slots}), weight ${columnWeight}`,
      { kind: "stbc", symbols, antennas, slots, columnWeight },
      target,
      count,
      30,
    ),
  );
}
show("Space-time block codes with default settings", HEADER, rows);

const pairs = seeds(10).map((seed) =>
  [[], ["--generations", 0]].map(
    (budget) => command("search", "stbc-8-5-8", "--seed", seed, "--no-validate", ...budget)[0],
  ),
);
const [whole, idle] = [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
show(
  "The whole command on (8,5,8), in seconds",
  ["to cost 128", "to generation 0", "ratio", "to reach"],
  [[short(whole), short(idle), short(whole / idle), "under 2"]],
);
