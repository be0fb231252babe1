import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { Database } from "../../src/store/database.js";
import { OwnedRun } from "../../src/store/owned-run.js";
import {
  candidatesOf,
  historyOf,
  listRuns,
  requireRun,
  runNames,
  validationOf,
} from "../../src/store/runs.js";
import { sandbox } from "../support/tools.js";

function open(path = sandbox().db) {
  const database = new Database(path, "write");
  onTestFinished(() => database.close());
  return database;
}

const create = (database, name) => OwnedRun.create(database, name, "stem", "toy", { seed: 1 });

const candidate = (value) => ({
  island: 0,
  generation: value,
  objectives: [{ name: "cost", value }],
  violation: 0,
  design: { kind: "toy", name: `design ${value}` },
  metrics: null,
  provenance: null,
});
const row = (generation, island) => ({
  generation,
  island,
  evaluations: 9,
  best: 1,
  mean: null,
  restarts: 0,
  immigrants: 0,
});
const commit = (generations, more) => ({
  history: [],
  generations,
  evaluations: 10 * generations,
  seconds: 1,
  ...more,
});

test("runs take the first free name, and a name in use is refused", () => {
  const database = open();
  const odd = "x'); DROP TABLE runs; --";
  for (const name of ["stem-2", undefined, undefined, odd])
    create(database, name).finish("finished", "target");
  expect(runNames(database)).toEqual(["stem-2", "stem-1", "stem-3", odd]);
  expect(() => create(database, "stem-1")).toThrow("already has a run");
  expect(() => requireRun(database, "stem1")).toThrow(/did you mean "stem-1"/);
});

test("a checkpoint keeps every bit of typed arrays and infinities, and damage to it shows", () => {
  const database = open();
  const run = create(database, "r");
  expect(run.checkpoint()).toBeUndefined();
  const state = {
    genes: Int32Array.of(-1, 2 ** 31 - 1),
    reals: Float64Array.of(-0, 0.1 + 0.2, 5e-324),
    worst: Infinity,
  };
  run.commit(commit(1, { state }));
  expect(run.checkpoint()).toEqual(state);
  database.run("UPDATE checkpoints SET state = replace(state, 'worst', 'wurst')");
  expect(run.checkpoint()).toBe("damaged");
  run.release();
});

test("a commit replaces the candidates only where it has some, and adds to the history", () => {
  const database = open();
  const run = create(database, "r");
  run.commit(commit(1, { candidates: [candidate(5), candidate(6)], history: [row(1, 1), row(1, 0)] }));
  run.commit(commit(2, { history: [row(2, 0)] }));
  expect(candidatesOf(database, run.id)).toEqual([candidate(5), candidate(6)]);
  expect(candidatesOf(database, run.id, 1)).toEqual([candidate(5)]);
  expect(historyOf(database, run.id)).toEqual([row(1, 0), row(1, 1), row(2, 0)]);
  run.commit(commit(3, { candidates: [candidate(4)] }));
  expect(candidatesOf(database, run.id)).toEqual([candidate(4)]);
  run.release();
});

test("a commit that fails halfway leaves the one before it whole", () => {
  const database = open();
  const run = create(database, "r");
  run.commit(commit(1, { state: "first", candidates: [candidate(5)] }));
  const broken = { state: "second", candidates: [candidate(4)], history: [{ ...row(2, 0), restarts: null }] };
  expect(() => run.commit(commit(2, broken))).toThrow("NOT NULL");
  expect([run.checkpoint(), candidatesOf(database, run.id)]).toEqual(["first", [candidate(5)]]);
  expect(requireRun(database, "r").generations).toBe(1);
  run.release();
});

test("a run has one owner, and reads as interrupted once it has none", () => {
  const box = sandbox();
  const [first, second] = [open(box.db), open(box.db)];
  const run = create(first, "r");
  expect(requireRun(second, "r").status).toBe("running");
  expect(() => OwnedRun.take(second, "r")).toThrow("already running");
  run.release();
  expect(requireRun(second, "r").status).toBe("interrupted");
  OwnedRun.take(second, "r").finish("failed", "why");
  expect(listRuns(first)).toMatchObject([{ status: "failed", outcome: "why", plan: { seed: 1 } }]);
  expect(readdirSync(box.folder).filter((file) => file.endsWith(".lock"))).toEqual([]);
});

test("a validation belongs to its design, and deleting a run takes only what is the run's", () => {
  const database = open();
  const [doomed, kept] = ["doomed", "kept"].map((name) => create(database, name));
  for (const run of [doomed, kept]) {
    run.commit(commit(1, { state: 1, candidates: [candidate(5)], history: [row(1, 0)] }));
    run.saveValidation(candidate(5).design, { of: run.name });
  }
  expect(validationOf(database, kept.id, candidate(5).design)).toEqual({ of: "kept" });
  expect(validationOf(database, kept.id, candidate(4).design)).toBeNull();
  doomed.delete();
  for (const table of ["checkpoints", "candidates", "history", "validations"])
    expect(database.all(`SELECT run_id FROM ${table}`)).toEqual([{ run_id: kept.id }]);
  kept.release();
});
