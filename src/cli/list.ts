import type { Command } from "commander";
import { formatTable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { type CommonFlags, print } from "./terminal.js";

export function listCommand(program: Command): void {
  defineCommand(
    program,
    "list [shelf]",
    "List the shipped searches, the catalogue of published designs, or the records.",
    ["list", "list catalogue", "list records --json"],
  ).action(async (shelf: string | undefined, flags: CommonFlags) => {
    const [{ bundled }, { chooseName, namesOf }] = await Promise.all([
      import("../run/designs/bundled.js"),
      import("../common/spelling.js"),
    ]);
    const chosen = shelf === undefined ? namesOf(bundled) : [chooseName("shelf", shelf, namesOf(bundled))];
    const lists = chosen.map((name) => [name, bundled[name]()] as const);
    print(flags, Object.fromEntries(lists), () =>
      lists
        .map(
          ([title, entries]) =>
            `${title}\n${formatTable({ rows: entries.map(({ name, about }) => [name, about]) })}`,
        )
        .join("\n\n"),
    );
  });
}
