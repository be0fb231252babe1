import type { Command } from "commander";
import { printable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, print } from "./terminal.js";

export function deleteCommand(program: Command): void {
  defineCommand(
    program,
    "delete <run...>",
    "Delete runs for good, with their designs, history and validations.",
    ["delete stbc-8-5-8-1 stbc-8-5-8-2"],
  ).action(async (runs: string[], flags: CommonFlags) => {
    (await import("../run/search/runs.js")).deleteRuns(runs, flags.db);
    print(flags, { deleted: runs }, () => printable(`Deleted ${runs.join(", ")}.`));
  });
}
