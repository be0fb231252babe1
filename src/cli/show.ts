import type { Command } from "commander";
import { printable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, optionsOf, print } from "./terminal.js";

export function showCommand(program: Command): void {
  defineCommand(
    program,
    "show <run>",
    "Show a run: its best design, its hall of fame or Pareto front, and its validation.",
    ["show stbc-8-5-8-1", "show stbc-8-5-8-1 --json"],
  ).action(async (run: string, flags: CommonFlags) => {
    const [{ showRun }, { formatRun }] = await Promise.all([
      import("../run/search/runs.js"),
      import("../report/run.js"),
    ]);
    const result = await showRun(run, optionsOf(flags));
    const repeat = result.search
      ? `\n\nUnder evocode ${printable(result.version)}, this search file repeats it:\n${printable(JSON.stringify(result.search))}`
      : "";
    print(flags, result, () => formatRun(result, true) + repeat);
  });
}
