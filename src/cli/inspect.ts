import type { Command } from "commander";
import type { ImportHints } from "../formats/import.js";
import { printable } from "../report/text.js";
import { DESIGN_HELP, defineCommand } from "./flags.js";
import { hintsOf, withHintFlags } from "./hints.js";
import { type CommonFlags, print } from "./terminal.js";

export function inspectCommand(program: Command): void {
  const command = defineCommand(
    program,
    "inspect <design...>",
    `Show designs with their exact metrics. ${DESIGN_HELP}`,
    [
      "inspect ref:evolved-8-5-8 stbc-8-5-8-1:2",
      "inspect design.mat --json",
      'inspect "[1 1; 1 -1]/sqrt(2)" --kind rotation --constellation pam4',
    ],
  ).summary("Show designs with their exact metrics.");
  withHintFlags(command).action(async (designs: string[], flags: CommonFlags & ImportHints) => {
    const [{ inspect }, { formatDesign }] = await Promise.all([
      import("../run/inspect.js"),
      import("../report/design.js"),
    ]);
    const found = inspect(designs, { db: flags.db, hints: hintsOf(flags) });
    const heading = ({ label, kind, name, provenance }: (typeof found)[number]): string =>
      printable([`${label}: ${name} (${kind})`, Object(provenance).source].filter(Boolean).join(". "));
    print(flags, found, () =>
      found.map((entry) => `${heading(entry)}\n${formatDesign(entry.design, entry.metrics)}`).join("\n\n"),
    );
  });
}
