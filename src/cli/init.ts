import type { Command } from "commander";
import { printable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, commandLine, print } from "./terminal.js";

export function initCommand(program: Command): void {
  defineCommand(
    program,
    "init <kind>",
    "Write a commented search file for stbc, mds, rotation, trellis or multilevel, with a schema for editors.",
    ["init stbc", "init mds --out five-channels.yaml"],
  )
    .summary("Write a commented search file.")
    .option("--out <file>", "the file to write (default: the kind's name, with .yaml)")
    .action(async (kind: string, flags: CommonFlags & { out?: string }) => {
      const written = (await import("../formats/scaffold.js")).writeScaffold(kind, flags.out);
      print(flags, written, () =>
        printable(
          `Wrote ${written.search} and ${written.schema}. To run it: ${commandLine(flags, "search", written.search)}`,
        ),
      );
    });
}
