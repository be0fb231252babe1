import type { Design, Metrics } from "../codes/contract/family.js";
import { BUILT_IN } from "../codes/contract/registry.js";
import { type Archipelago, emptyArchipelago, type HistoryRow } from "../engine/islands/archipelago.js";
import { readNumberList } from "../formats/quantities.js";
import type { Chart } from "../report/chart.js";
import type { Context } from "../run/context.js";
import { Coordinator } from "../run/search/coordinator.js";
import { prepareSearch } from "../run/search/prepare.js";
import { prepareLink, simulateCurve } from "../run/simulation/curves.js";
import type { LinkOptions } from "../sim/link.js";
import type { Curve } from "../sim/statistics/curve.js";
import type { Claim } from "./claims.js";

export interface Section {
  /** By the name of their file. */
  readonly figures: Readonly<Record<string, Chart>>;
  readonly claims: readonly Claim[];
}

export function joined(sections: readonly Section[]): Section {
  const figures = sections
    .flatMap((section) => Object.entries(section.figures))
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return { figures: Object.fromEntries(figures), claims: sections.flatMap((section) => section.claims) };
}

export interface Paper {
  readonly title: string;
  /** What the paper leaves open, and what is done here in its place. */
  readonly choices: readonly string[];
  run(runner: ExperimentRunner): Promise<Section>;
}

/** What ends a point in the quick mode. The full mode takes ten times of both. */
export interface Effort {
  readonly errors: number;
  readonly frames: number;
}

export interface Trial {
  /** The best design after each stage. */
  readonly designs: readonly Design[];
  readonly history: readonly HistoryRow[];
  /** The best that each island found. */
  readonly bests: readonly number[];
}

export const published = (name: string): Design => BUILT_IN.catalogEntry(name).design;

export function metricsOfPublished(name: string): Metrics {
  const design = published(name);
  return BUILT_IN.family(design.kind).metrics(design);
}

/** Simulations and searches for one paper. Points are stored, so a reproduction that is stopped goes on where it was. */
export class ExperimentRunner {
  constructor(
    private readonly context: Context,
    readonly isFull: boolean,
    private readonly seed: number,
  ) {}

  /** `ebn0` is in dB, such as `0:2:20`. Curves of one `stream` meet the same fades and noise. */
  curve(
    label: string,
    design: string | Design,
    options: LinkOptions,
    ebn0: string,
    effort: Effort,
    stream = label,
  ): Promise<Curve> {
    const scale = this.isFull ? 10 : 1;
    const prepared = prepareLink(
      { label, design: typeof design === "string" ? published(design) : design },
      options,
      BUILT_IN,
    );
    const limits = { errors: scale * effort.errors, maxFrames: scale * effort.frames, workSeconds: 0 };
    return simulateCurve(this.context, prepared, {
      axis: "ebn0",
      levels: readNumberList(ebn0),
      ...limits,
      seed: this.seed,
      stream,
    });
  }

  /** Runs a search that is not stored, to each of `stages` generations in turn or to its target. */
  async search(file: object, stages: readonly number[], target?: number): Promise<Trial> {
    const { plan, engine } = await prepareSearch(file, { seed: this.seed });
    const [designs, history]: [Design[], HistoryRow[]] = [[], []];
    let state: Archipelago = emptyArchipelago(engine);
    for (const [stage, generations] of stages.entries()) {
      const save: ConstructorParameters<typeof Coordinator>[1]["save"] = (standing) => {
        state = standing.archipelago;
        history.push(...standing.history);
        if (standing.hall[0]) designs[stage] = engine.problem.design(standing.hall[0].genome);
      };
      await new Coordinator(
        this.context,
        { name: plan.problem.kind, plan, engine, budget: { generations, target }, save },
        state,
      ).run();
    }
    return {
      designs,
      history,
      bests: state.islands.map((island) => Math.abs(island?.hall[0].fitness[1] ?? 0)),
    };
  }
}
