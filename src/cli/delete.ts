import type { Command } from "commander";
import { printable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, optionsOf, print } from "./terminal.js";

export function deleteCommand(program: Command): void {
  defineCommand(
    program,
    "delete <run...>",
    "Delete runs for good, with their designs, history and validations.",
    ["delete stbc-8-5-8-1 stbc-8-5-8-2"],
  ).action(async (runs: string[], flags: CommonFlags) => {
    const { deleteRuns } = await import("../run/search/runs.js");
    print(flags, await deleteRuns(runs, optionsOf(flags)), () => printable(`Deleted ${runs.join(", ")}.`));
  });
}
