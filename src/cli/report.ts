import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../report/text.js";
import { defineCommand, whole } from "./flags.js";
import { type CommonFlags, print, say, supervise } from "./terminal.js";

interface Flags extends CommonFlags {
  readonly out?: string;
  readonly serve?: boolean;
  readonly port: number;
}

async function run(references: string[], flags: Flags): Promise<void> {
  if (flags.serve) {
    const { serveReports } = await import("../report/page/server.js");
    await supervise(flags, ({ signal }) =>
      serveReports(references, flags.db, flags.port, signal as AbortSignal, (url) => {
        print(flags, { url }, () => url);
        say(flags, "Serving on this machine only. Ctrl-C ends it.");
      }),
    );
    return;
  }
  if (references.length === 0) throw new InputError("name the runs or designs to report on, or give --serve");
  const [{ reportInputsOf }, { reportPage }, { checkWritable, writeWhole }] = await Promise.all([
    import("../run/designs/report-input.js"),
    import("../report/page/report.js"),
    import("../formats/files.js"),
  ]);
  const { out = "report.html" } = flags;
  checkWritable(out);
  writeWhole(out, await reportPage(reportInputsOf(references, flags.db)));
  print(flags, { out }, () => printable(`Wrote ${out}`));
}

export function reportCommand(program: Command): void {
  defineCommand(
    program,
    "report [run|design...]",
    "Write one self-contained HTML page on runs or designs, or serve such pages live.",
    ["report stbc-8-5-8-1", "report tcjm-1 ref:tcjm-beta --out tcjm.html", "report --serve --port 8080"],
  )
    .option("--out <file>", "the page to write (default: report.html)")
    .addOption(
      new Option("--serve", "serve all runs on loopback, and follow running searches").conflicts("out"),
    )
    .option("--port <n>", "the port for --serve; 0 takes any free one", whole(0, 65_535), 0)
    .action(run);
}
