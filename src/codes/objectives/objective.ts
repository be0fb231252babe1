import type { LinkOptions } from "../../sim/link.js";

/** An objective as a search file chooses it. Those that depend on the channel also take a level and a link. */
export interface ObjectiveChoice extends LinkOptions {
  readonly name: string;
  readonly ebn0?: number;
  readonly snr?: number;
  readonly frames?: number;
}
