import type { Command } from "commander";
import { formatTable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, optionsOf, print } from "./terminal.js";

export function runsCommand(program: Command): void {
  defineCommand(program, "runs", "List the runs in the database.", [
    "runs",
    "runs --db other.db --json",
  ]).action(async (flags: CommonFlags) => {
    const [{ listRuns }, { runsTable }] = await Promise.all([
      import("../run/search/runs.js"),
      import("../report/run.js"),
    ]);
    const runs = await listRuns(optionsOf(flags));
    print(flags, runs, () => (runs.length > 0 ? formatTable(runsTable(runs), "") : "There are no runs yet."));
  });
}
