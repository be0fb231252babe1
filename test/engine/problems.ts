import { createEngine } from "../../src/engine/engine.js";
import { resolveSettings } from "../../src/engine/settings.js";
import { total } from "../support/plain.js";

const lower = [{ name: "value", better: "lower" }];
export const ones = { space: { type: "integer", length: 20, values: 3 }, objectives: lower, score: total };
export const sphere = {
  space: { type: "real", length: 4, min: -1, max: 1 },
  objectives: lower,
  score: (x) => total(x.map((gene) => gene * gene)),
};
export const sorting = {
  space: { type: "permutation", length: 9 },
  objectives: lower,
  score: (x) => total(x.map((gene, i) => Math.abs(gene - i))),
};
export const engineOf = (problem, options) => createEngine(problem, resolveSettings(problem, options), 1);
