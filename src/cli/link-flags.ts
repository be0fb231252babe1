import type { Command } from "commander";
import { numberOrText } from "../common/decimal.js";
import { helpByKind } from "./families.js";
import { decimal, whole } from "./flags.js";

/** The flags of `LinkOptions`, for every command that simulates a link of the user's choice. */
export function withLinkFlags(command: Command): Command {
  return command
    .optionsGroup("The link:")
    .option(
      "--channel <channel>",
      "awgn, rayleigh (the default), rician:K, nakagami:M, file:PATH, block:DxB, jakes:… or flat:…",
    )
    .option(
      "--modulation <name>",
      "bpsk, qpsk, psk8, qam16, pam4 and so on, or a 2-D constellation design (default: the design's, or qpsk)",
    )
    .option("--rotation <degrees>", "turn the constellation, in place of the design's own angles", decimal)
    .option(
      "--detector <name>",
      `${helpByKind(({ linkHelp }) => linkHelp.detector)} (default: the first, or ml)`,
    )
    .option("--receivers <n>", "receive antennas (default: 1, or the file's)", whole(1))
    .option(
      "--tx-correlation <r>",
      "between transmit antennas: a number, a matrix, or a file with one",
      numberOrText,
    )
    .option("--rx-correlation <r>", "the same between receive antennas", numberOrText)
    .option(
      "--estimation-error <v>",
      "the share of the channel's power that the receiver does not know (default: 0)",
      decimal,
    )
    .option(
      "--outer <code>",
      `umts-turbo[:k=4500,rate=1/3,decoder=log-map,iterations=14]; ${helpByKind(({ linkHelp }) => linkHelp.outer)}`,
    )
    .option("--frame-length <n>", "channel uses a frame, where a frame holds several codewords", whole(1))
    .optionsGroup("Options:");
}
