import type { Command } from "commander";
import type { ImportHints } from "../formats/import.js";
import { whole, withPluginFlag } from "./flags.js";
import { type CommonFlags, optionsOf } from "./terminal.js";

/** The flags of `DesignOptions`: the plug-in, and what a bare matrix cannot say of itself. */
export function withDesignFlags(command: Command): Command {
  return withPluginFlag(command)
    .optionsGroup("For a bare matrix:")
    .option("--kind <kind>", "its family: stbc, mds, rotation or multilevel")
    .option("--symbols <n>", "stbc: the symbols N", whole(1))
    .option("--slots <n>", "stbc: the time slots L", whole(1))
    .option("--compact", "stbc: it is in the compact notation, A above B")
    .option("--stack <axis>", "which axis of a 3-D array counts the matrices: first or last")
    .option("--channels <m>", "mds: the channels m", whole(1))
    .option("--diversity <d>", "mds: the diversity d", whole(1))
    .option("--constellation <name>", "mds, rotation, stbc: the constellation, such as qam16")
    .option("--q <q>", "multilevel: the size of the field", whole(2))
    .option("--variable <name>", "the variable to take from a .mat or .npz file that holds several")
    .optionsGroup("Options:");
}

const HINTS = [
  "kind",
  "symbols",
  "slots",
  "compact",
  "stack",
  "channels",
  "diversity",
  "constellation",
  "q",
  "variable",
];

/** The library's options from the flags of a command `withDesignFlags`, with the hints gathered under `hints`. */
export function designOptionsOf<Flags extends CommonFlags>(
  flags: Flags,
): Omit<Flags, "json" | "quiet"> & { hints: ImportHints } {
  const entries = Object.entries(optionsOf(flags));
  const [hints, options] = [true, false].map((isHint) =>
    Object.fromEntries(entries.filter(([key]) => HINTS.includes(key) === isHint)),
  );
  return { ...(options as Flags), hints };
}
