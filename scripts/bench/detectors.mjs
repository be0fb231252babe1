// Exact ML on one core, beside release 0.2.0 on the same random numbers, and beside IT++'s sphere decoder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN } from "../../dist/codes/contract/registry.js";
import { componentMatrices, symbolConstellations } from "../../dist/codes/stbc/design.js";
import { Random } from "../../dist/math/random.js";
import { runBatch } from "../../dist/sim/statistics/tally.js";
import { compilePeer, median, output, scratch, seeds, short, show, spread, timed } from "./kit.mjs";
import { loadRelease } from "./release.mjs";

const ROUNDS = 15;
const named = (name) => BUILT_IN.catalogEntry(name).design;

/** A code with no structure, as a search over complex matrices gives. */
function dense(symbols, antennas, slots) {
  const random = Random.fromSeed(1);
  const row = () => seeds(antennas).map(() => [random.normal(), random.normal()]);
  const matrices = () => seeds(symbols).map(() => seeds(slots).map(row));
  return { kind: "stbc", A: matrices(), B: matrices() };
}

/** The whole chain: bits, encoder, channel, detector and the count of errors. */
function chain(build, design, options, ebn0, frames) {
  const link = build.BUILT_IN.link(design, options);
  const snrDb = ebn0 + 10 * Math.log10(link.bitsPerChannelUse);
  const run = (seed) => {
    const [seconds, { parts, work }] = timed(() =>
      build.runBatch(link, { seed, stream: "bench", snrDb, index: 0, frames }),
    );
    const [{ frameErrors, bitErrors, squaredBitErrors }] = parts;
    const counts = [frameErrors, bitErrors, squaredBitErrors, work].join();
    return { seconds, bits: frames * link.bitsPerFrame, errors: bitErrors, counts };
  };
  for (const seed of [101, 102]) run(seed);
  return run;
}

const itpp = compilePeer("itpp", "itpp/itcomm.h", "libitpp-dev", ["-litpp"]);

function peer(design, receivers, ebn0, words) {
  const matrices = componentMatrices(design, symbolConstellations(design));
  const [slots, antennas] = [matrices[0].length, matrices[0][0].length];
  const file = join(scratch, "code.txt");
  writeFileSync(
    file,
    [matrices.length, slots, antennas, receivers, ebn0, words, ...matrices.flat(3)].join(" "),
  );
  return JSON.parse(output(itpp, ["sphere", "1", file]));
}

const today = { BUILT_IN, runBatch };
const release = await loadRelease();
const speed = ({ bits, seconds }) => bits / seconds / 1e6;
const berOf = (runs) =>
  (runs.reduce((sum, run) => sum + run.errors / run.bits, 0) / runs.length).toExponential(2);

const rows = [
  ["Golden, 2 receivers, 14 dB", named("golden"), 2, 14, 1e5, 5],
  ["Srinath and Rajan 4×2, 2 receivers, 10 dB", named("srinath-rajan-4x2"), 2, 10, 4e4, 5],
  ["TCJM, 25 dB", named("tcjm-beta"), 1, 25, 2e3, 20],
  ["Golden, 2 receivers, 0 dB", named("golden"), 2, 0, 4e4],
  ["Srinath and Rajan 4×2, 2 receivers, 0 dB", named("srinath-rajan-4x2"), 2, 0, 1e4],
  ["TCJM, 0 dB", named("tcjm-beta"), 1, 0, 500],
  ["dense (4,4,4), 14 dB", dense(4, 4, 4), 1, 14, 4e4],
  ["dense (8,4,4), 2 receivers, 10 dB", dense(8, 4, 4), 2, 10, 2e4],
  ["dense (8,8,8), 14 dB", dense(8, 8, 8), 1, 14, 2e4],
].map(([label, design, receivers, ebn0, frames, goal = "-"]) => {
  const [ours, earlier] = [today, release].map(
    (build) => build && chain(build, design, { receivers }, ebn0, frames),
  );
  const rounds = seeds(ROUNDS).map((seed) => [ours(seed), earlier?.(seed)]);
  const own = rounds.map(([run]) => run);
  if (earlier && rounds.some(([a, b]) => a.counts !== b.counts))
    throw new Error(`${label}: the counts are not those of 0.2.0`);
  const before = earlier
    ? [
        short(median(rounds.map(([, run]) => speed(run)))),
        spread(rounds.map(([a, b]) => speed(a) / speed(b))),
      ]
    : ["-", "-"];
  const other =
    itpp && design.kind === "stbc" && peer(design, receivers, ebn0, ebn0 > 0 ? 2 * frames : frames / 10);
  const beside = other
    ? [short(speed(other)), berOf([other]), short(median(own.map(speed)) / speed(other))]
    : ["-", "-", "-"];
  return [label, short(median(own.map(speed))), berOf(own), ...before, goal, ...beside];
});
show(
  `Exact ML on one core, with QPSK for the STBCs${release ? ". Every count equals that of 0.2.0" : ""}`,
  [
    "link, at Eb/N0",
    "Mbit/s",
    "BER",
    "0.2.0 Mbit/s",
    "ratio",
    "to reach",
    "IT++ Mbit/s",
    "IT++ BER",
    "ratio",
  ],
  rows,
);

show(
  "The walk over differences, with QPSK",
  ["code", "seconds", "diversity", "coding gain"],
  [
    ...["srinath-rajan-4x2", "perfect-3x3", "perfect-4x4"].map((name) => [name, named(name)]),
    ["dense (8,4,4)", dense(8, 4, 4)],
    ["dense (8,8,8)", dense(8, 8, 8)],
  ].map(([label, design]) => {
    const [seconds, found] = timed(() => BUILT_IN.family("stbc").metrics(design));
    const shown = (name) =>
      found[name] === null ? `≤ ${short(found[`${name}AtMost`])}` : short(found[name]);
    return [label, short(seconds), shown("diversity"), shown("codingGain")];
  }),
);
