import { InputError, Interrupted, keyName, withErrorPath, withKeyNamed } from "../../common/errors.js";
import { check } from "../../common/schema.js";
import { DEFAULT_SEED, seedSchema } from "../../engine/evolve.js";
import type { ImportHints } from "../../formats/import.js";
import { readLevels } from "../../formats/quantities.js";
import { errorsSchema, framesSchema } from "../../formats/search-file.js";
import type { LinkOptions } from "../../sim/link.js";
import { linkOptionsSchema, pickLinkOptions } from "../../sim/options.js";
import type { Curve } from "../../sim/statistics/curve.js";
import { type WorkOptions, withContext } from "../context.js";
import { resolveDesigns } from "../designs/resolve.js";
import { loadRegistry, referTo } from "../plugins.js";
import { type CurvePlan, emptyCurve, type PreparedLink, prepareLink, simulateCurve } from "./curves.js";

export interface SimulateOptions extends WorkOptions, LinkOptions {
  /** Levels in dB, as numbers or as text such as `0:2:20`. Give this or `snr`. */
  readonly ebn0?: string | number | readonly number[];
  readonly snr?: string | number | readonly number[];
  /** Frame errors at which a point ends. */
  readonly errors?: number;
  readonly maxFrames?: number;
  readonly seed?: number;
  /** Whether to keep points in the database and go on from them. By default it does. */
  readonly store?: boolean;
  /** The module that supplies the designs' kind, where they come from files. */
  readonly plugin?: string;
  readonly hints?: ImportHints;
}

export interface Simulation {
  readonly status: "finished" | "interrupted";
  readonly curves: readonly Curve[];
}

const DEFAULT_ERRORS = 200;
const DEFAULT_WORK_SECONDS = 10;

/** How a fault names its option: by key in the library, and by flag in the command. */
export type OptionNamer = (path: readonly PropertyKey[]) => string;

export function readCurvePlan(options: SimulateOptions): CurvePlan {
  const { ebn0, snr, errors = DEFAULT_ERRORS, maxFrames, seed = DEFAULT_SEED } = options;
  if ((ebn0 === undefined) === (snr === undefined))
    throw new InputError("give either --ebn0 or --snr, in dB, as in --ebn0 0:2:20");
  const axis = ebn0 === undefined ? "snr" : "ebn0";
  return {
    axis,
    levels: withErrorPath([axis], () => readLevels(ebn0 ?? snr)),
    errors: withErrorPath(["errors"], () => check(errorsSchema, errors)),
    maxFrames: withErrorPath(["maxFrames"], () => check(framesSchema.optional(), maxFrames)),
    workSeconds: DEFAULT_WORK_SECONDS,
    seed: withErrorPath(["seed"], () => check(seedSchema, seed)),
    stream: "simulation",
  };
}

export async function simulateNaming(
  designs: readonly (string | object)[],
  options: SimulateOptions,
  name: OptionNamer,
): Promise<Simulation> {
  const sweep = withKeyNamed(() => readCurvePlan(options), name);
  const link = withKeyNamed(() => check(linkOptionsSchema, pickLinkOptions(options)), name);
  const chosen = options.plugin === undefined ? undefined : referTo(options.plugin);
  const lookup = { registry: await loadRegistry(chosen), db: options.db, hints: options.hints };
  const subjects: PreparedLink[] = [];
  for (const design of designs.flatMap((reference) => resolveDesigns(reference, lookup))) {
    const plugin = design.storedMetrics ? design.plugin : chosen;
    const registry = await loadRegistry(plugin);
    subjects.push(
      withKeyNamed(
        () => prepareLink(design, link, registry, plugin),
        (path) => [design.label, name(path)].filter(Boolean).join(": "),
      ),
    );
  }
  const curves = subjects.map(emptyCurve);
  for (const text of new Set(curves.flatMap(({ channel }) => channel?.warnings ?? [])))
    options.onProgress?.({ type: "message", text: `Warning: ${text}.` });
  return withContext(options, options.store ?? true, async (context) => {
    try {
      for (const [i, subject] of subjects.entries()) await simulateCurve(context, subject, sweep, curves[i]);
      return { status: "finished", curves };
    } catch (error) {
      if (error instanceof Interrupted) return { status: "interrupted", curves };
      throw error;
    }
  });
}

/** Error rates of designs, each given as the command takes it or as the contents of a design file. */
export function simulate(
  designs: string | object | readonly (string | object)[],
  options: SimulateOptions,
): Promise<Simulation> {
  return simulateNaming([designs].flat(), options, keyName);
}
