import type { Command } from "commander";
import { printable } from "../report/text.js";
import type { InspectOptions } from "../run/designs/inspect.js";
import { helpByKind } from "./families.js";
import { DESIGN_HELP, decimal, defineCommand } from "./flags.js";
import { designOptionsOf, withDesignFlags } from "./hints.js";
import { type CommonFlags, print } from "./terminal.js";

/** The help of a flag that serves the families with this objective. */
function helpFor(objective: string, text: string): string {
  return helpByKind(({ objectives }) => (objectives.includes(objective) ? text : undefined));
}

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
    .option(
      "--channel <channel>",
      helpFor("channelDiversity", "add the diversity and product distance on this channel"),
    )
    .option("--ebn0 <dB>", helpFor("unionBound", "add the union bound at this Eb/N0"), decimal)
    .option("--snr <dB>", "the same, at this SNR", decimal);
  withDesignFlags(command).action(async (designs: string[], flags: CommonFlags & InspectOptions) => {
    const [{ inspect }, { formatDesign }] = await Promise.all([
      import("../run/designs/inspect.js"),
      import("../report/design.js"),
    ]);
    const found = await inspect(designs, designOptionsOf(flags));
    const heading = ({ label, kind, name, provenance }: (typeof found)[number]): string =>
      printable([`${label}: ${name} (${kind})`, Object(provenance).source].filter(Boolean).join(". "));
    print(flags, found, () => found.map((entry) => `${heading(entry)}\n${formatDesign(entry)}`).join("\n\n"));
  });
}
