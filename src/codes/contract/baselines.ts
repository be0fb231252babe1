import type { Random } from "../../math/random.js";
import type { LinkOptions } from "../../sim/link.js";
import type { Measure } from "../../sim/statistics/curve.js";
import type { Design } from "./design.js";

/** A known design, made ready to compete on a link. */
export interface Baseline<D extends Design = Design> {
  /** Such as `ref:alamouti`. */
  readonly label: string;
  readonly design: D;
  /** The options in which its link differs from the user's, such as its `modulation`. By default there are none. */
  readonly link?: LinkOptions;
  /** What was done to it, in a few words each, such as `turned by 13.28°`. By default nothing was. */
  readonly changes?: readonly string[];
  /** What to tell a user whose design it beats, such as how to search near it. By default, nothing. */
  readonly advice?: string;
  /** Whether its gain is reported even where others are stronger. By default it is not. */
  readonly isYardstick?: boolean;
}

/**
 * What a family's designs are compared with. `link` is that of `design`, with its modulation filled in only
 * where the user chose one. A baseline whose link cannot be built is left out, and the report says so.
 */
export interface BaselineRules<D extends Design> {
  /** The known designs that could take the place of `design`. By default, the catalogue's that carry the same bits a channel use. */
  candidates?(design: D, link: LinkOptions): readonly Baseline<D>[];
  /** A design that was named as the opponent, at its best on the link of `design`. By default it is used as it is. */
  prepare?(opponent: Baseline<D>, design: D, link: LinkOptions): Baseline<D>;
  /**
   * The same code with `times` codewords in a frame, for an FER on frames of the design's length. By default a
   * baseline is given a `frameLength`, where its link takes one.
   */
  repeat?(baseline: Baseline<D>, times: number): Baseline<D> | undefined;
  /** A valid design of the size of `design`. The median of a few shows what a search earned. By default there are none. */
  random?(design: D, random: Random): D | undefined;
  /**
   * A further baseline from one that leads the screening at this level, such as the same code behind a precoder.
   * Here `link` is the baseline's own. The result must depend on the arguments alone.
   */
  strengthen?(
    baseline: Baseline<D>,
    link: LinkOptions,
    ebn0Db: number,
    measure: Measure,
  ): Baseline<D> | undefined;
}
