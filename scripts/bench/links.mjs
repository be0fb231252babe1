// The simulator beside IT++ on one core, at equal error rates, and its scaling and memory.
import { BUILT_IN } from "../../dist/codes/contract/registry.js";
import { Random } from "../../dist/math/random.js";
import { Workspace } from "../../dist/sim/kernels/workspace.js";
import { parseConvolutional } from "../../dist/sim/outer/convolutional.js";
import { BcjrDecoder, encodeTerminated } from "../../dist/sim/outer/terminated.js";
import { runBatch } from "../../dist/sim/statistics/tally.js";
import {
  command,
  compilePeer,
  cpuTimed,
  median,
  output,
  peakMegabytes,
  seeds,
  short,
  show,
  spread,
} from "./kit.mjs";

/** The whole chain: bits, encoder, channel, decoder and the count of errors. */
function chain(name, options, ebn0, frames) {
  const link = BUILT_IN.link(BUILT_IN.catalogEntry(name).design, options);
  return (seed) => {
    const batch = {
      seed,
      stream: "bench",
      snrDb: ebn0 + 10 * Math.log10(link.bitsPerChannelUse),
      index: 0,
      frames,
    };
    const [seconds, tally] = cpuTimed(() => runBatch(link, batch));
    return { seconds, bits: frames * link.bitsPerFrame, errors: tally.parts[0].bitErrors };
  };
}

/** The 64-state decoder alone, on blocks of 2048 bits with BPSK in AWGN at 2 dB. */
function bcjr(exact) {
  const code = parseConvolutional("1/2m6");
  const [bits, steps] = [2048, 2048 + code.tail];
  const decoder = new BcjrDecoder(new Workspace(), code, steps);
  const variance = steps / bits / 10 ** 0.2;
  return (seed) => {
    const random = Random.fromSeed(seed);
    const total = { seconds: 0, bits: 0, errors: 0 };
    for (let round = 0; round < 60; round++) {
      const sent = seeds(4).map((_, lane) => {
        const [information, coded] = [
          Uint8Array.from(seeds(bits), () => random.below(2)),
          new Uint8Array(2 * steps),
        ];
        encodeTerminated(code, steps, information, coded);
        const llrs = decoder.channelLlrs();
        for (const [i, bit] of coded.entries())
          llrs[4 * i + lane] = (2 * (1 - 2 * bit + Math.sqrt(variance) * random.normal())) / variance;
        return information;
      });
      const [seconds, posterior] = cpuTimed(() => decoder.decode(exact));
      for (const [lane, information] of sent.entries())
        total.errors += information.filter(
          (bit, i) => bit !== Number(posterior[4 * (3 * i + 2) + lane] < 0),
        ).length;
      Object.assign(total, { seconds: total.seconds + seconds, bits: total.bits + 4 * bits });
    }
    return total;
  };
}

const turbo = (decoder, ebn0, frames) =>
  chain(
    "uncoded",
    { channel: "awgn", modulation: "bpsk", outer: `umts-turbo:decoder=${decoder}` },
    ebn0,
    frames,
  );
const cases = [
  ["Alamouti QPSK chain, 10 dB", "alamouti", chain("alamouti", {}, 10, 1e7), 5],
  // Our log-MAP approximates the correction term, as IT++'s TABLE does. Its LOGMAP is exact, and slower for it.
  ["turbo log-MAP chain, 0 dB, against TABLE", "table", turbo("log-map", 0, 200), "-"],
  ["the same, against the exact LOGMAP", "log-map", turbo("log-map", 0, 200), 30],
  ["turbo max-log chain, 0.3 dB", "max-log", turbo("max-log", 0.3, 400), 15],
  ["64-state BCJR decoder alone, 2 dB, against the exact logMAP", "bcjr-log-map", bcjr(true), 15],
  ["64-state BCJR decoder alone, max-log, 2 dB", "bcjr-max-log", bcjr(false), 15],
];
const itpp = compilePeer("itpp", "itpp/itcomm.h", "libitpp-dev", ["-litpp"]);
const speed = ({ bits, seconds }) => bits / seconds / 1e6;
const berOf = (runs) =>
  (
    runs.reduce((sum, run) => sum + run.errors, 0) / runs.reduce((sum, run) => sum + run.bits, 0)
  ).toExponential(2);
const rows = cases.map(([label, mode, ours, goal]) => {
  ours(0);
  const rounds = seeds(3).map((seed) => [ours(seed), itpp && JSON.parse(output(itpp, [mode, String(seed)]))]);
  const [own, peer] = [0, 1].map((i) => rounds.map((round) => round[i]));
  const against = itpp
    ? [short(median(peer.map(speed))), berOf(peer), spread(rounds.map(([a, b]) => speed(a) / speed(b)))]
    : ["-", "-", "-"];
  return [label, short(median(own.map(speed))), berOf(own), ...against, goal];
});
show(
  "Links and decoders on one core, by processor time",
  ["work", "Mbit/s", "BER", "IT++ Mbit/s", "IT++ BER", "ratio", "to reach"],
  rows,
);

const metricsOf = (detector) => {
  const link = BUILT_IN.link(BUILT_IN.catalogEntry("tcjm-beta").design, { detector });
  return runBatch(link, { seed: 1, stream: "bench", snrDb: 26, index: 0, frames: 1e4 }).work;
};
const point = (frames) => [
  "simulate",
  "ref:alamouti",
  "--ebn0",
  10,
  "--errors",
  1e12,
  "--max-frames",
  frames,
];
const work = (workers) =>
  command(...point(2.1e8), "--workers", workers)[0] - command(...point(1e7), "--workers", workers)[0];
show(
  "The simulator",
  ["figure", "measured", "to reach"],
  [
    [
      "hypotheses of exhaustive ML over those of DCS with r = 1, on TCJM",
      short(metricsOf("ml") / metricsOf("dcs:1")),
      "10",
    ],
    [
      "seconds for a trellis curve of 9 × 50,000 frames",
      short(
        command(
          "simulate",
          "ref:sottc-8-state-4",
          "--ebn0",
          "8:2:24",
          "--errors",
          1e9,
          "--max-frames",
          5e4,
        )[0],
      ),
      "under 60",
    ],
    ["two workers over one", spread(seeds(3).map(() => work(1) / work(2))), "1.9"],
    [
      "peak MB for 5e7 frames, and for 5e8",
      [5e7, 5e8].map((frames) => short(peakMegabytes(...point(frames)))).join(", "),
      "flat",
    ],
  ],
);
