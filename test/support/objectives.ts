import { BUILT_IN } from "../../src/codes/contract/registry.js";

/** The product's plain definition of one of a family's own objectives. */
export const objectiveValue = (design, choice) =>
  BUILT_IN.family(design.kind)
    .objectives.find(({ name }) => name === choice.name)
    .value(design, choice);
