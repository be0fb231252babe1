import { InputError } from "../../common/errors.js";
import { withParts } from "../../common/parts.js";
import { isMapping } from "../../common/schema.js";
import { unknownName } from "../../common/spelling.js";
import { objectiveValues, toFitness } from "../../engine/fitness.js";
import { allocateGenes } from "../../engine/genome.js";
import type { Topology } from "../../engine/islands/migration.js";
import type { Improvement } from "../../engine/local-search/hill-climb.js";
import type { Crossover } from "../../engine/operators/crossover.js";
import type { Mutation } from "../../engine/operators/mutation.js";
import type { Replacement } from "../../engine/operators/replacement.js";
import type { Selection } from "../../engine/operators/selection.js";
import type { Survival } from "../../engine/operators/survival.js";
import type { Genome, Problem } from "../../engine/problem.js";
import type { Strategy } from "../../engine/strategies/strategy.js";
import type { CodeObjective, ObjectiveChoice, ObjectiveParameter } from "../objectives/objective.js";
import type { Design, DesignProblem, Family, Json } from "./family.js";
import { asFamily, type TableFamily } from "./table-family.js";

/** An objective for the designs of any family. It must depend on its arguments alone. */
export interface DesignObjective {
  readonly better: "lower" | "higher";
  /** The keys that a choice may hold beside the name. Without this list, it may hold any. */
  readonly parameters?: readonly ObjectiveParameter[];
  value(design: Design, choice: ObjectiveChoice): number;
}

/** A problem without a family. `describe` adds readable keys to the design file, beside the genome. */
export interface PluginProblem<G extends Genome = Genome> extends Problem<G> {
  describe?(genome: G): Record<string, Json>;
}

/** What a plug-in module exports, by name or as its default export. `Form` is the form of its families. */
export interface PluginModule<Form extends Family | TableFamily = TableFamily> {
  readonly families?: readonly Form[];
  /** By kind. Each takes the rest of the `problem` section, and throws where that is wrong. */
  readonly problems?: Readonly<Record<string, (settings: Record<string, unknown>) => PluginProblem>>;
  readonly objectives?: Readonly<Record<string, DesignObjective>>;
  /** By the name that `engine.strategy` gives. */
  readonly strategies?: Readonly<Record<string, Strategy>>;
  readonly operators?: {
    readonly selection?: Readonly<Record<string, Selection>>;
    readonly crossover?: Readonly<Record<string, Crossover>>;
    readonly mutation?: Readonly<Record<string, Mutation>>;
    readonly replacement?: Readonly<Record<string, Replacement>>;
    readonly survival?: Readonly<Record<string, Survival>>;
    readonly localSearch?: Readonly<Record<string, Improvement>>;
    readonly topology?: Readonly<Record<string, Topology>>;
  };
}

/** A plug-in that has been read. */
export type Plugin = PluginModule<Family>;

const PARTS = ["families", "problems", "objectives", "operators", "strategies"] as const;

export function readPlugin(module: Record<string, unknown>): Plugin {
  const exported = isMapping(module.default) ? module.default : module;
  if (PARTS.some((part) => exported[part] !== undefined)) {
    const { families = [] }: PluginModule<Family | TableFamily> = exported;
    return withParts(exported, { families: Array.from(families, (family) => asFamily(family)) });
  }
  const [first] = Object.keys(exported);
  throw new InputError(
    `a plug-in must export one of ${PARTS.join(", ")}${first ? ` (${unknownName("export", first, PARTS)})` : ""}`,
  );
}

/** Each under the name by which the plug-in exports it. */
export function pluginObjectives({ objectives = {} }: Plugin): CodeObjective[] {
  return Object.entries(objectives).map(([name, objective]) => ({
    name,
    better: objective.better,
    parameters: Array.isArray(objective.parameters) ? objective.parameters : "any",
    value: (design, choice) => objective.value(design, choice),
  }));
}

interface GenomeDesign extends Design {
  readonly settings: Record<string, unknown>;
  readonly genome: readonly number[];
}

/** The family of a bare problem: a design is its settings and a genome, and its metrics are its objectives. */
export function problemFamily(
  kind: string,
  create: (settings: Record<string, unknown>) => PluginProblem,
): Family<GenomeDesign, Record<string, unknown>> {
  function genomeOf(problem: Problem, { genome }: GenomeDesign): Genome {
    const genes = allocateGenes(problem.space);
    if (genome.length !== genes.length)
      throw new InputError(`has ${genome.length} genes, but must have ${genes.length}`, ["genome"]);
    genes.set(genome);
    return genes;
  }
  return {
    kind,
    objectives: [],
    readProblem: (value) => value as Record<string, unknown>,
    problem(settings): DesignProblem<GenomeDesign> {
      const problem = create(settings);
      return withParts(problem, {
        design: (genome: Genome) => ({
          ...problem.describe?.(genome),
          kind,
          name: kind,
          settings,
          genome: Array.from(genome),
        }),
        genomeOf: (design: GenomeDesign) => genomeOf(problem, design),
      });
    },
    readDesign(value) {
      if (isMapping(value) && isMapping(value.settings) && Array.isArray(value.genome))
        return value as unknown as GenomeDesign;
      throw new InputError(`a design of the kind "${kind}" needs settings and a genome`);
    },
    metrics(design) {
      const problem = create(design.settings);
      const fitness = toFitness(problem.score(genomeOf(problem, design)), problem.objectives);
      const values = objectiveValues(fitness, problem.objectives);
      return Object.fromEntries(problem.objectives.map(({ name }, i) => [name, values[i]]));
    },
  };
}
