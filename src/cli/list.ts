import type { Command } from "commander";
import { formatTable } from "../report/text.js";
import type { Collection, ListOptions } from "../run/designs/bundled.js";
import { defineCommand, withPluginFlag } from "./flags.js";
import { type CommonFlags, optionsOf, print } from "./terminal.js";

export function listCommand(program: Command): void {
  const command = defineCommand(
    program,
    "list [collection]",
    "List the shipped searches, the catalogue of published designs, or the records.",
    ["list", "list catalogue", "list records --json"],
  );
  withPluginFlag(command).action(
    async (collection: Collection | undefined, flags: CommonFlags & ListOptions) => {
      const { listBundled } = await import("../run/designs/bundled.js");
      const lists = await listBundled({ ...optionsOf(flags), collection });
      print(flags, lists, () =>
        Object.entries(lists)
          .map(
            ([title, entries]) =>
              `${title}\n${formatTable({ rows: entries.map(({ name, about }) => [name, about]) })}`,
          )
          .join("\n\n"),
      );
    },
  );
}
