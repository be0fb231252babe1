/** How a design compares with the entry of its size in a public table of the best known designs. */
export interface TableStanding {
  /** As it reads in a sentence, such as `the Game of Sloanes leader board`. */
  readonly table: string;
  /** Its authors, and its licence where it has one. */
  readonly credit: string;
  /** The day of the figures that are quoted. The table may have moved on since. A standard has none. */
  readonly date?: string;
  /** What both figures are, as it reads after "In", such as `coherence`. */
  readonly measure: string;
  readonly tabled: number;
  readonly own: number;
  /** The design against the entry. They are equal within the precision that the table has. */
  readonly verdict: "better" | "equal" | "worse";
}
