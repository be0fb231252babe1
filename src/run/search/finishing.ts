import type { Race } from "./race.js";

/** What was done to a design after the search. */
export interface Finishing {
  /** The simulation by which it was named the winner, where others were predicted to be nearly as good. */
  readonly race?: Race;
  /** How it was made easier to print, in sentences. */
  readonly simplified?: readonly string[];
}
