// Importance sampling: its speed, and its rates beside counted ones where both can reach.
import { BUILT_IN } from "../../dist/codes/contract/registry.js";
import { withContext } from "../../dist/run/context.js";
import { prepareLink } from "../../dist/run/simulation/curves.js";
import { startMeasurement } from "../../dist/run/simulation/measurement.js";
import { command, short, show } from "./kit.mjs";

const [seconds, { curves }] = command(
  ..."simulate ref:alamouti --receivers 2 --ebn0 23.4 --sampling importance --precision 0.05".split(" "),
);
const [{ ber, berInterval }] = curves[0].points;
show(
  "Alamouti on two receivers, the whole command (target: BER 1e-9 to ±5% in 3 s)",
  ["BER", "half-width", "seconds"],
  [[ber.toExponential(2), `${short((50 * (berInterval[1] - berInterval[0])) / ber)}%`, short(seconds)]],
);

/** The processor seconds of all threads, and the result. */
async function processorTime(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [(user + system) / 1e6, result];
}

await withContext({ workers: 1 }, false, async (context) => {
  async function measure(name, options, ebn0Db, sampling, goal) {
    const link = prepareLink({ label: name, ...BUILT_IN.catalogEntry(name) }, options, BUILT_IN);
    const measurement = await startMeasurement(context, link, { ebn0Db, seed: 1, stream: "bench", sampling });
    return measurement.extend(goal);
  }

  const golden = (...rest) => measure("golden", { receivers: 2 }, 21.7, ...rest);
  await golden("plain", { maxFrames: 1e5 });
  const [plainSeconds, plain] = await processorTime(() => golden("plain", { maxFrames: 1e7 }));
  const [weightedSeconds, weighted] = await processorTime(() => golden("auto", { precision: 0.05 }));
  // Even if every wrong frame had the same number of wrong bits, ±5% would take this many of them.
  const frames = (1.96 / 0.05) ** 2 / weighted.estimate("fer").value;
  const counting = (plainSeconds * frames) / plain.frames;
  show(
    "The Golden code on two receivers to ±5%, pilots included (target: 100 times less work at 1e-7)",
    ["BER", "frames", "seconds", "frames to count", "seconds to count, by its speed", "ratio"],
    [
      [
        weighted.estimate("ber").value.toExponential(2),
        ...[weighted.frames, weightedSeconds, frames, counting, counting / weightedSeconds].map(short),
      ],
    ],
  );

  const rows = [];
  const harsh = {
    receivers: 2,
    channel: "rician:2",
    txCorrelation: 0.6,
    rxCorrelation: 0.7,
    estimationError: 0.002,
  };
  for (const [name, options, ebn0] of [
    ["golden", { receivers: 2 }, 14],
    ["golden", harsh, 18],
    ["golden", { receivers: 2, channel: "nakagami:3" }, 11],
    ["golden", { receivers: 3, detector: "zf" }, 16],
    ["sm-2", { receivers: 2 }, 20],
    ["sm-2", { receivers: 2, channel: "nakagami:0.5" }, 26],
    ["sm-2", { receivers: 4, detector: "mmse", rxCorrelation: 0.7 }, 14],
    ["evolved-4-4-4", {}, 20],
    ["srinath-rajan-4x2", { receivers: 2 }, 9],
    ["rotation-4", {}, 18],
    ["rotation-2", { receivers: 2, detector: "zf" }, 16],
    ["tcjm-beta", {}, 24],
    ["qcjm-alpha", { detector: "dcs:2" }, 20],
    ["sottc-4-state-3", harsh, 12],
  ]) {
    const both = [
      await measure(name, options, ebn0, "importance", { precision: 0.02, workSeconds: 3 }),
      await measure(name, options, ebn0, "plain", { precision: 0.05, workSeconds: 10 }),
    ];
    const apart = ["ber", "fer"].map((rate) => {
      const [a, b] = both.map((measurement) => measurement.estimate(rate));
      return ((a.value - b.value) / Math.sqrt(a.variance + b.variance)).toFixed(1);
    });
    const rates = both.map((measurement) => {
      const { value, variance } = measurement.estimate("ber");
      return `${value.toExponential(2)} ±${Math.round((196 * Math.sqrt(variance)) / value)}%`;
    });
    rows.push([name, Object.entries(options).flat().join(" "), ebn0, ...rates, ...apart]);
  }
  show(
    "Weighted and counted rates, and the standard errors between them",
    ["design", "link", "Eb/N0 dB", "weighted BER", "counted BER", "BER apart", "FER apart"],
    rows,
  );
});
