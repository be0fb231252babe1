import { isDeepStrictEqual } from "node:util";
import { checkProblem, failuresOf } from "../../engine/conformance.js";
import { objectiveValues, toFitness } from "../../engine/fitness.js";
import { createGenome } from "../../engine/genome.js";
import { Random } from "../../math/random.js";
import { runBatch, type Tally } from "../../sim/statistics/tally.js";
import { problemFor } from "../objectives/compose.js";
import type { CodeObjective } from "../objectives/objective.js";
import type { Design, DesignProblem, Family } from "./family.js";
import { asFamily, type TableFamily } from "./table-family.js";

const throughJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

const agrees = (plain: unknown, scored: number, tolerance = 1e-6): boolean =>
  Math.abs(Number(plain) - scored) <= tolerance * Math.abs(scored) + 1e-12;

/** Tries a family on one `problem` section (less its `kind`), and returns the rules that it breaks. */
export function checkFamily<D extends Design, Spec>(family: Family<D, Spec>, settings: object): string[];
export function checkFamily<D extends Design, Spec>(family: TableFamily<D, Spec>, settings: object): string[];
// Two signatures and not a union, so that the methods of a family written in the call get their types.
export function checkFamily<D extends Design, Spec>(
  given: Family<D, Spec> | TableFamily<D, Spec>,
  settings: object,
): string[] {
  const family: Family = asFamily(given);
  const create = (aims: readonly CodeObjective[] = family.objectives.slice(0, 1)): DesignProblem =>
    problemFor(
      family,
      family.readProblem(settings),
      aims,
      aims.map(({ name }) => ({ name })),
      1,
    );
  /** A random design, and its first objective as the search scores it. */
  const sample = (problem = create()): { design: Design; scored: number } => {
    const genome = createGenome(problem, Random.fromSeed(1));
    const [scored] = objectiveValues(
      toFitness(problem.score(genome), problem.objectives),
      problem.objectives,
    );
    return { design: problem.design(genome), scored };
  };
  const design = (): Design => sample().design;
  const send = (): Tally | undefined => {
    const link = family.link?.(design(), {});
    return link && runBatch(link, { seed: 1, stream: "check", snrDb: 0, index: 0, frames: 3 });
  };
  return [
    ...checkProblem(() => create()),
    ...failuresOf({
      "readProblem accepts its own result, after JSON": () =>
        isDeepStrictEqual(
          throughJson(family.readProblem(throughJson(family.readProblem(settings)))),
          throughJson(family.readProblem(settings)),
        ),
      "a design has the family's kind, and readDesign gives it back after JSON": () =>
        design().kind === family.kind &&
        isDeepStrictEqual(throughJson(family.readDesign(throughJson(design()))), throughJson(design())),
      "metrics gives the first objective as score does": () => {
        const { design, scored } = sample();
        return agrees(
          family.metrics(design)[create().objectives[0].name],
          scored,
          family.objectives[0]?.tolerance,
        );
      },
      "each objective without parameters scores as its plain definition does": () =>
        family.objectives
          .filter(({ parameters = [] }) => parameters.length === 0)
          .every((objective) => {
            const { design, scored } = sample(create([objective]));
            const plain = objective.value(design, { name: objective.name });
            return plain === undefined || agrees(plain, scored, objective.tolerance);
          }),
      "a link's result depends on its arguments alone": () => isDeepStrictEqual(send(), send()),
    }),
  ];
}
