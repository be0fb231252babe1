import type { Baseline } from "../../codes/contract/baselines.js";
import type { Design, Family } from "../../codes/contract/family.js";
import type { FamilyRegistry } from "../../codes/contract/registry.js";
import { InputError } from "../../common/errors.js";
import { range } from "../../math/arrays.js";
import { Random } from "../../math/random.js";
import type { GmiCurve } from "../../sim/comparison/equal-gmi.js";
import type { DecodingCost } from "../../sim/detectors/cost.js";
import type { LinkOptions } from "../../sim/link.js";
import type { Measure } from "../../sim/statistics/curve.js";
import type { PluginReference } from "../plugins.js";
import type { NamedDesign } from "../search/plan.js";
import { type PreparedLink, prepareLink } from "../simulation/curves.js";
import { haveOneLength, reframings } from "./frames.js";

/** A design, with what it takes to simulate it. */
export interface Simulable extends NamedDesign {
  readonly registry: FamilyRegistry;
  readonly plugin?: PluginReference;
}

/** A design or a baseline on its link. */
export interface Contender {
  readonly baseline: Baseline;
  readonly prepared: PreparedLink;
  readonly cost: DecodingCost | undefined;
  gmiCurve(): GmiCurve | undefined;
}

const RANDOM_DESIGNS = 5;
/** Tails and padding make the rates of like codes differ by a few percent. */
const RATE_TOLERANCE = 0.04;

export function haveOneRate(first: PreparedLink, second: PreparedLink): boolean {
  return Math.abs(first.link.bitsPerChannelUse / second.link.bitsPerChannelUse - 1) <= RATE_TOLERANCE;
}

function enter(baseline: Baseline, link: LinkOptions, { registry, plugin }: Simulable): Contender {
  const prepared = prepareLink(baseline, { ...link, ...baseline.link }, registry, plugin);
  let cost: DecodingCost | undefined;
  return {
    baseline,
    prepared,
    // Most candidates of a large field are never asked for it.
    get cost() {
      cost ??= registry.family(baseline.design.kind).decodingCost?.(baseline.design, prepared.options);
      return cost;
    },
    gmiCurve: () => registry.family(baseline.design.kind).gmiCurve?.(baseline.design, prepared.options),
  };
}

/** A design on its link, and those that it may be compared with. */
export class Opponents {
  readonly own: Contender;
  /** Baselines whose link could not be built, each with the reason. */
  readonly refused: string[] = [];
  /** Candidates that an FER cannot judge, since their frames cannot be made as long as the design's. */
  readonly unequal: string[] = [];
  private readonly family: Family;

  constructor(
    private readonly source: Simulable,
    link: LinkOptions,
    /** The link of the others, before each makes its own changes. */
    private readonly theirLink: LinkOptions,
    private readonly measure: Measure = "ber",
  ) {
    this.family = source.registry.family(source.design.kind);
    this.own = enter({ label: source.label, design: source.design }, link, source);
  }

  get design(): Design {
    return this.source.design;
  }

  get canStrengthen(): boolean {
    return this.family.baselines?.strengthen !== undefined;
  }

  /** Whether its error rate means something else than the design's. */
  isUnlike({ prepared }: Contender): boolean {
    return this.measure === "fer" && !haveOneLength(this.own.prepared.link, prepared.link);
  }

  /** A design that the user names. Its faults are the user's to mend, so it throws them. */
  named(other: Simulable): Contender {
    const plain = { label: other.label, design: other.design };
    const isAlike = other.design.kind === this.design.kind;
    const prepared = isAlike
      ? this.family.baselines?.prepare?.(plain, this.design, this.theirLink)
      : undefined;
    const baseline = prepared ?? { ...plain, link: { rotation: undefined } };
    const entered = enter(baseline, this.theirLink, other);
    // Kinds differ in their default channel, and the design's holds for both.
    const { channel } = this.own.prepared.link.summary;
    const isElsewhere =
      this.theirLink.channel === undefined && entered.prepared.link.summary.channel !== channel;
    const link = isElsewhere ? { ...this.theirLink, channel } : this.theirLink;
    return this.reframed(isElsewhere ? enter(baseline, link, other) : entered, link, other);
  }

  /** The same for one that the user did not choose, which is left out where it does not fit the link. */
  namedIfFit(other: Simulable): Contender | undefined {
    return this.tryEnter(other, () => this.named(other))[0];
  }

  /** The family's candidates, or else its catalogue's designs of the same rate. A design does not compete with itself. */
  candidates(): Contender[] {
    const { family, design, source, own } = this;
    const offered = family.baselines?.candidates?.(design, this.theirLink);
    const catalogue = (): Baseline[] =>
      Object.keys(family.catalog ?? {}).map((name) => ({
        label: `ref:${name}`,
        design: source.registry.catalogEntry(name).design,
      }));
    const isItself = (other: Baseline): boolean =>
      other.label === source.label.toLowerCase() &&
      Object.entries(other.design).every(
        ([key, value]) =>
          JSON.stringify(value) === JSON.stringify(Reflect.get(design, key)) ||
          value === (own.prepared.options.modulation ?? own.prepared.link.summary.modulation),
      );
    return (offered ?? catalogue())
      .filter((baseline) => !isItself(baseline))
      .flatMap((baseline) => this.tryEnter(baseline))
      .filter(({ prepared }) => offered || haveOneRate(prepared, own.prepared))
      .map((contender) => this.reframed(contender, this.theirLink, source))
      .filter((contender) => {
        if (this.isUnlike(contender)) this.unequal.push(contender.baseline.label);
        return !this.isUnlike(contender);
      });
  }

  random(seed: number): Contender[] {
    return range(RANDOM_DESIGNS).flatMap((i) => {
      const design = this.family.baselines?.random?.(this.design, Random.fromSeed(seed, "random design", i));
      const label = `the median of ${RANDOM_DESIGNS} random designs`;
      return design ? this.tryEnter({ label, design, isYardstick: true }) : [];
    });
  }

  strengthened({ baseline, prepared }: Contender, ebn0Db: number): Contender | undefined {
    const further = this.family.baselines?.strengthen?.(baseline, prepared.options, ebn0Db, this.measure);
    return further && this.tryEnter(further)[0];
  }

  /** Under an FER, the contender on frames of the design's length, where it can be given those. */
  private reframed(contender: Contender, link: LinkOptions, owner: Simulable): Contender {
    if (!this.isUnlike(contender)) return contender;
    const { baseline, prepared } = contender;
    const { baselines } = owner.registry.family(baseline.design.kind);
    for (const way of reframings(baseline, prepared.link, this.own.prepared.link, baselines)) {
      try {
        const other = enter(way, link, owner);
        if (!this.isUnlike(other)) return other;
      } catch (error) {
        // Not every link takes a frame's length.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return contender;
  }

  private tryEnter(
    baseline: Baseline,
    build = () => enter(baseline, this.theirLink, this.source),
  ): Contender[] {
    try {
      return [build()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refused.push(`${baseline.label} (${error.message})`);
      return [];
    }
  }
}
