import type { Command } from "commander";
import { Option } from "commander";
import { InputError } from "../common/errors.js";
import type { ImportHints } from "../formats/import.js";
import type { SimulateOptions } from "../run/simulation/simulate.js";
import type { Measure } from "../sim/statistics/curve.js";
import { DESIGN_HELP, decimal, defineCommand, flagName, whole, withWorkFlags } from "./flags.js";
import { hintsOf, withHintFlags } from "./hints.js";
import { EXIT, print, say, supervise, type WorkFlags } from "./terminal.js";

interface Flags extends WorkFlags, SimulateOptions, ImportHints {
  readonly plot?: string;
  readonly measure: Measure;
  readonly out?: string;
}

async function run(designs: string[], flags: Flags): Promise<void> {
  const [
    { simulateNaming },
    { checkWritable, writeWhole },
    { formatCurve },
    { TABLE_FORMATS, writeCurves },
    { chooseFormat },
  ] = await Promise.all([
    import("../run/simulation/simulate.js"),
    import("../formats/files.js"),
    import("../report/curves.js"),
    import("../formats/tables.js"),
    import("../formats/export.js"),
  ]);
  const { plot, out, measure } = flags;
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new InputError(`--plot draws SVG, so the name must end in .svg, and ${plot} does not`);
  const format = chooseFormat(undefined, out, TABLE_FORMATS);
  for (const file of [plot, out]) if (file !== undefined) checkWritable(file);
  const result = await supervise(flags, (options) =>
    simulateNaming(designs, { ...flags, ...options, hints: hintsOf(flags) }, flagName),
  );
  print(flags, result, () => result.curves.map(formatCurve).join("\n\n"));
  if (result.status === "interrupted") {
    say(flags, flags.store ? "\nSaved. The same command goes on from here." : "\nInterrupted.");
    process.exitCode = EXIT.interrupted;
    return;
  }
  if (out) writeWhole(out, writeCurves(result.curves, format));
  if (plot) {
    const [{ drawChart }, { errorChart }] = await Promise.all([
      import("../report/chart.js"),
      import("../report/error-chart.js"),
    ]);
    writeWhole(
      plot,
      await drawChart(errorChart(result.curves, { measure, axis: flags.snr === undefined ? "ebn0" : "snr" })),
    );
  }
}

export function simulateCommand(program: Command): void {
  const command = defineCommand(
    program,
    "simulate <design...>",
    `Measure error rates with 95% intervals. ${DESIGN_HELP}`,
    [
      "simulate ref:alamouti ref:evolved-4-4-4 --ebn0 0:2:20 --plot curves.svg",
      "simulate ref:golden --snr 10,14 --modulation qam16 --receivers 2 --errors 1000",
      "simulate ref:evolved-4-4-4 --ebn0 3:0.2:4 --modulation psk8 --channel nakagami:0.5 --outer umts-turbo:rate=1/2",
      "simulate ref:tcjm-beta --snr 10:2:30 --detector dcs:1 --out curve.csv",
      "simulate ref:partition-a --ebn0 4:1:9 --channel block:32x64 --outer 1/4+3/4",
    ],
  )
    .summary("Measure error rates with 95% intervals.")
    .option("--ebn0 <levels>", "Eb/N0 in dB: a list (10,14) or a range (0:2:20)")
    .option("--snr <levels>", "SNR in dB, in place of --ebn0")
    .option("--channel <channel>", "awgn, rayleigh (the default), nakagami:M, block:DxB, jakes:… or flat:…")
    .option("--modulation <name>", "bpsk, qpsk, psk8, qam16, pam4 and so on (default: the design's, or qpsk)")
    .option("--rotation <degrees>", "turn the constellation, in place of the design's own angles", decimal)
    .option("--detector <name>", "ml (the default), decoupled, or dcs:R; for multilevel codes msd or genie")
    .option("--receivers <n>", "receive antennas (default: 1)", whole(1))
    .option(
      "--outer <code>",
      "umts-turbo[:k=4500,rate=1/3,decoder=log-map,iterations=14], or a multilevel code's 1/4+3/4",
    )
    .option("--frame-length <n>", "channel uses a frame, where a frame holds several codewords", whole(1))
    .option("--errors <n>", "frame errors that end a point (default: 200)", whole(1))
    .option("--max-frames <n>", "frames that end a point (default: about ten seconds' work)", whole(1))
    .option("--seed <n>", "the seed (default: 1)", whole(0))
    .option("--plot <file>", "draw the curves to an SVG file")
    .addOption(
      new Option("--measure <rate>", "the rate that --plot draws").choices(["ber", "fer"]).default("ber"),
    )
    .option("--out <file>", "write the curves to a .csv, .mat or .npz file")
    .option("--plugin <file>", "the module that supplies the kind of a design file")
    .option("--no-store", "do not keep or reuse points in the database");
  withHintFlags(withWorkFlags(command)).action(run);
}
