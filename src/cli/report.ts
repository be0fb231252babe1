import { once } from "node:events";
import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import type { ReportOptions } from "../report/page/write.js";
import { printable } from "../report/text.js";
import { defineCommand, whole } from "./flags.js";
import { designOptionsOf, withDesignFlags } from "./hints.js";
import { type CommonFlags, print, say, supervise } from "./terminal.js";

interface Flags extends CommonFlags, ReportOptions {
  readonly serve?: boolean;
  readonly port: number;
}

async function run(references: string[], { serve, port, ...flags }: Flags): Promise<void> {
  if (serve) {
    const { serveReports } = await import("../report/page/server.js");
    await supervise(flags, async ({ signal }) => {
      const { url } = await serveReports(references, { ...designOptionsOf(flags), port, signal });
      print(flags, { url }, () => url);
      say(flags, "Serving on this machine only. Ctrl-C ends it.");
      if (signal?.aborted === false) await once(signal, "abort");
    });
    return;
  }
  if (references.length === 0) throw new InputError("name the runs or designs to report on, or give --serve");
  const { report } = await import("../report/page/write.js");
  const written = await report(references, designOptionsOf(flags));
  print(flags, written, () => printable(`Wrote ${written.out}`));
}

export function reportCommand(program: Command): void {
  const command = defineCommand(
    program,
    "report [run|design...]",
    "Write one self-contained HTML page on runs or designs, or serve such pages live.",
    ["report stbc-8-5-8-1", "report tcjm-1 ref:tcjm-beta --out tcjm.html", "report --serve --port 8080"],
  )
    .option("--out <file>", "the page to write (default: report.html)")
    .addOption(
      new Option("--serve", "serve all runs on loopback, and follow running searches").conflicts("out"),
    )
    .option("--port <n>", "the port for --serve; 0 takes any free one", whole(0, 65_535), 0);
  withDesignFlags(command).action(run);
}
