// The public library. Every name here keeps working in every later release, so add one only to keep it.

export { checkFamily } from "./codes/conformance.js";
export type { Design, DesignProblem, Family, Json, Metrics, ObjectiveChoice } from "./codes/family.js";
export type { DesignObjective, Plugin, PluginProblem } from "./codes/plugin.js";
export { createProblem } from "./codes/problem-of.js";
export { InputError } from "./common/errors.js";
export type { Improvement } from "./engine/climb.js";
export { checkProblem } from "./engine/conformance.js";
export type { Crossover } from "./engine/crossover.js";
export { type Evolution, type EvolveOptions, evolve } from "./engine/evolve.js";
export type { MemberChoice, Topology } from "./engine/migration.js";
export type { Mutation } from "./engine/mutation.js";
export type { Genome, GenomeSpace, Objective, Problem, Score } from "./engine/problem.js";
export type { Replacement } from "./engine/replacement.js";
export type { Selection } from "./engine/selection.js";
export type { EngineOptions } from "./engine/settings.js";
export type { DesignFile } from "./formats/design-file.js";
export type { Random } from "./math/random.js";
export type { Progress } from "./run/context.js";
export { type Inspection, type InspectOptions, inspect } from "./run/inspect.js";
export type { RunResult } from "./run/runs.js";
export { type ResumeOptions, RunFailed, resume, type SearchOptions, search } from "./run/search.js";
export { type SimulateOptions, type Simulation, simulate } from "./run/simulate.js";
export type { Validation } from "./run/validate.js";
export type { Curve, CurvePoint } from "./sim/curve.js";
export type { Link, LinkOptions } from "./sim/link.js";
