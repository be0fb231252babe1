import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import type { ImportHints } from "../formats/import.js";
import { formatTable } from "../report/text.js";
import { defineCommand } from "./flags.js";
import { designOptionsOf, withDesignFlags } from "./hints.js";
import { type CommonFlags, print } from "./terminal.js";

export function importCommand(program: Command): void {
  const command = defineCommand(
    program,
    "import <file...>",
    "Store designs in the database, where other commands find them by name.",
    [
      "import design.json",
      "import code.mat --stack last --name mine",
      "import A.csv --kind mds --channels 3 --diversity 2",
    ],
  ).option("--name <name>", "the name to store one file under (default: the design's, with a number)");
  withDesignFlags(command).action(
    async (files: string[], flags: CommonFlags & ImportHints & { name?: string }) => {
      const [{ resolveDesigns }, { storeDesigns }] = await Promise.all([
        import("../run/designs/resolve.js"),
        import("../run/search/runs.js"),
      ]);
      if (flags.name !== undefined && files.length > 1)
        throw new InputError("--name is for one file; import the files one at a time");
      // Every file is read before any is stored, so that one bad file stores nothing.
      const read = files.map((file) =>
        resolveDesigns(file, { db: flags.db, hints: designOptionsOf(flags).hints }),
      );
      const stored = read.map((designs) => ({
        run: storeDesigns(designs, designs[0].design.name, flags.name, flags.db),
        kind: designs[0].design.kind,
        designs: designs.length,
      }));
      print(flags, stored, () =>
        formatTable(
          {
            header: ["stored as", "kind", "designs"],
            rows: stored.map(({ run, kind, designs }) => [run, kind, String(designs)]),
          },
          "",
        ),
      );
    },
  );
}
