import type { Command } from "commander";
import type { ImportHints } from "../formats/import.js";
import { printable } from "../report/text.js";
import type { InspectOptions } from "../run/designs/inspect.js";
import { DESIGN_HELP, decimal, defineCommand } from "./flags.js";
import { designOptionsOf, withDesignFlags } from "./hints.js";
import { type CommonFlags, print } from "./terminal.js";

export function inspectCommand(program: Command): void {
  const command = defineCommand(
    program,
    "inspect <design...>",
    `Show designs with their exact metrics. ${DESIGN_HELP}`,
    [
      "inspect ref:evolved-8-5-8 stbc-8-5-8-1:2",
      "inspect design.mat --json",
      "inspect ref:qcjm-alpha --channel block:2x2 --snr 20",
      'inspect "[1 1; 1 -1]/sqrt(2)" --kind rotation --constellation pam4',
    ],
  )
    .summary("Show designs with their exact metrics.")
    .option("--channel <channel>", "mds, rotation: add the diversity and product distance on this channel")
    .option("--ebn0 <dB>", "mds, rotation, trellis: add the union bound at this Eb/N0", decimal)
    .option("--snr <dB>", "the same, at this SNR", decimal);
  withDesignFlags(command).action(
    async (designs: string[], flags: CommonFlags & ImportHints & InspectOptions) => {
      const [{ inspect }, { formatDesign }] = await Promise.all([
        import("../run/designs/inspect.js"),
        import("../report/design.js"),
      ]);
      const found = inspect(designs, { ...flags, hints: designOptionsOf(flags).hints });
      const heading = ({ label, kind, name, provenance }: (typeof found)[number]): string =>
        printable([`${label}: ${name} (${kind})`, Object(provenance).source].filter(Boolean).join(". "));
      print(flags, found, () =>
        found.map((entry) => `${heading(entry)}\n${formatDesign(entry.design, entry.metrics)}`).join("\n\n"),
      );
    },
  );
}
