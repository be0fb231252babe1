import { InputError, withErrorPath } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { isMapping, omitUndefined } from "../../common/schema.js";
import { chooseName, findName, unknownName } from "../../common/spelling.js";
import type { Link, LinkOptions } from "../../sim/link.js";
import { requireHonoured } from "../../sim/options.js";
import { parseTurbo, turboLink } from "../../sim/outer/turbo-link.js";
import { FAMILIES } from "../families.js";
import type { Design, Family } from "./family.js";
import { type Plugin, problemFamily } from "./plugin.js";

/** The first so many kinds were always built in. A plug-in may have taken a later one's name first, and keeps it. */
const RESERVED_FAMILIES = 5;

/** The built-in families, and what a plug-in adds to them. Nothing else looks a family up by its kind. */
export class FamilyRegistry {
  readonly families: readonly Family[];

  constructor(readonly plugin: Plugin = {}) {
    const added = [
      ...(plugin.families ?? []),
      ...Object.entries(plugin.problems ?? {}).map(([kind, create]) => problemFamily(kind, create)),
    ];
    const has = (families: readonly Family[], { kind }: Family): boolean =>
      families.some((family) => findName(kind, [family.kind]));
    const clash = added.find((family) => has(FAMILIES.slice(0, RESERVED_FAMILIES), family));
    if (clash) throw new InputError(`a plug-in may not replace the built-in kind "${clash.kind}"`);
    this.families = [...FAMILIES.filter((family) => !has(added, family)), ...added];
  }

  find(kind: unknown): Family | undefined {
    return this.families.find((family) => findName(kind, [family.kind]));
  }

  family(kind: unknown): Family {
    const kinds = this.families.map((family) => family.kind);
    const family = this.find(kind);
    if (family) return family;
    throw new InputError(
      kind === undefined ? `is missing; give one of ${kinds.join(", ")}` : unknownName("kind", kind, kinds),
      ["kind"],
    );
  }

  /** Whether every reader has the family at hand, with no plug-in to run. */
  isBuiltIn(kind: string): boolean {
    return FAMILIES.some((family) => family === this.find(kind));
  }

  /** The family of a design, where it is at hand. One with stored metrics is a plug-in's, whatever its kind is called. */
  familyOf({
    design,
    storedMetrics,
  }: {
    readonly design: Design;
    readonly storedMetrics?: object;
  }): Family | undefined {
    return storedMetrics && this.isBuiltIn(design.kind) ? undefined : this.find(design.kind);
  }

  /** As `family`, for a kind that comes with no search file to name its plug-in. */
  designFamily(kind: unknown): Family {
    if (typeof kind !== "string" || this.find(kind)) return this.family(kind);
    const fault = unknownName(
      "kind",
      kind,
      this.families.map((family) => family.kind),
    );
    throw new InputError(
      `${fault.replace(/[^?]$/, "$&.")} For a plug-in's kind, add ${optionName("plugin")}`,
      ["kind"],
    );
  }

  /** Checks the keys of a design. */
  readDesign(value: unknown): Design {
    if (!isMapping(value)) throw new InputError("a design must be a mapping of keys to values");
    const family = this.designFamily(value.kind);
    return family.readDesign({ ...value, kind: family.kind });
  }

  catalogNames(): string[] {
    return this.families.flatMap((family) => Object.keys(family.catalog ?? {}));
  }

  catalogEntry(word: string): { design: Design; source: string } {
    const name = chooseName("catalogue entry", word, this.catalogNames());
    // A plug-in's entries come last, and win, so that a growing catalogue cannot take their names.
    const [{ kind, entry }] = this.families
      .toReversed()
      .flatMap(({ kind, catalog }) => (catalog?.[name] ? [{ kind, entry: catalog[name] }] : []));
    return { design: this.readDesign({ kind, name, ...entry.build() }), source: entry.source };
  }

  /** The design's link, behind the turbo code where `outer` names it. Any other outer code is the family's to read. */
  link(design: Design, options: LinkOptions): Link {
    const family = this.family(design.kind);
    if (!family.link) throw new InputError(`designs of the kind "${design.kind}" have no link to simulate`);
    const { outer, ...inner } = options;
    if (outer === undefined || family.ownsOuterCodes)
      return requireHonoured(family.link(design, omitUndefined(options)), options);
    const settings = withErrorPath(["outer"], () => parseTurbo(outer));
    return turboLink(requireHonoured(family.link(design, omitUndefined(inner)), inner), settings);
  }
}

export const BUILT_IN: FamilyRegistry = new FamilyRegistry();
