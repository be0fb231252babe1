import type { ImportHint } from "./exchange.js";
import type { Family } from "./family.js";

/** What the commands' help and flags need of a family, as plain data. The build stores it, so that help loads no family. */
export interface FamilyOutline {
  readonly kind: string;
  readonly objectives: readonly string[];
  readonly readsMatrices: boolean;
  readonly hints: Readonly<Record<string, ImportHint>>;
  readonly linkHelp: NonNullable<Family["linkHelp"]>;
}

export function outlineOf({
  kind,
  objectives,
  fromVariables,
  hints = {},
  linkHelp = {},
}: Family): FamilyOutline {
  return {
    kind,
    objectives: objectives.map(({ name }) => name),
    readsMatrices: fromVariables !== undefined,
    hints,
    linkHelp,
  };
}
