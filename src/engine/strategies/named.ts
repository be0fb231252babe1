import { genetic } from "./genetic.js";
import type { Strategy } from "./strategy.js";

export const strategies = { genetic } satisfies Record<string, Strategy>;
