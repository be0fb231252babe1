import { isDeepStrictEqual } from "node:util";
import { checkProblem, failuresOf } from "../../engine/conformance.js";
import { objectiveValues, toFitness } from "../../engine/fitness.js";
import { createGenome } from "../../engine/genome.js";
import { Random } from "../../math/random.js";
import { runBatch, type Tally } from "../../sim/statistics/tally.js";
import type { Design, DesignProblem, Family } from "./family.js";

const throughJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

/** Tries a family on one `problem` section (less its `kind`), and returns the rules that it breaks. */
export function checkFamily<D extends Design, Spec>(family: Family<D, Spec>, settings: object): string[] {
  const create = (): DesignProblem<D> =>
    family.problem(family.readProblem(settings), [{ name: Object.keys(family.objectives)[0] }]);
  const genome = (): ReturnType<typeof createGenome> => createGenome(create(), Random.fromSeed(1));
  const design = (): D => create().design(genome());
  const send = (): Tally | undefined => {
    const link = family.link?.(design(), {});
    return link && runBatch(link, { seed: 1, stream: "check", snrDb: 0, index: 0, frames: 3 });
  };
  return [
    ...checkProblem(create),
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
        const { objectives } = create();
        const [value] = objectiveValues(toFitness(create().score(genome()), objectives), objectives);
        return (
          Math.abs(Number(family.metrics(design())[objectives[0].name]) - value) <=
          1e-6 * Math.abs(value) + 1e-12
        );
      },
      "a link's result depends on its arguments alone": () => isDeepStrictEqual(send(), send()),
    }),
  ];
}
