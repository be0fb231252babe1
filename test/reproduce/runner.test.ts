import { expect, test } from "vitest";
import { ExperimentRunner, joined } from "../../src/reproduce/runner.js";
import { withContext } from "../../src/run/context.js";
import { qpskBer } from "../support/plain.js";
import { sandbox } from "../support/tools.js";

const withRunner = (action) =>
  withContext({ db: sandbox().db, workers: 1 }, true, (context) =>
    action(new ExperimentRunner(context, false, 1)),
  );

test("a paper's curve is over Eb/N0, and agrees with Alamouti's closed form", async () => {
  const effort = { errors: 2000, frames: 1e6 };
  const { points } = await withRunner((runner) => runner.curve("Alamouti", "alamouti", {}, "0:6:6", effort));
  expect(points.map(({ ebn0Db, ber }) => [ebn0Db, ber / qpskBer(ebn0Db, 2)])).toEqual([
    [0, expect.closeTo(1, 0.7)],
    [6, expect.closeTo(1, 0.7)],
  ]);
});

test("a search in stages ends where an unbroken one does", async () => {
  const file = {
    problem: { kind: "stbc", symbols: 4, antennas: 3, slots: 4 },
    engine: { preset: "published", population: 20, islands: 2 },
  };
  const [staged, whole] = await withRunner((runner) =>
    Promise.all([runner.search(file, [3, 300]), runner.search(file, [300])]),
  );
  expect(staged.designs[0]).not.toEqual(staged.designs[1]);
  expect([staged.designs[1], staged.history, staged.bests]).toEqual([
    whole.designs[0],
    whole.history,
    whole.bests,
  ]);
});

test("figures are joined in the paper's order", () => {
  const sections = ["fig-10", "fig-2"].map((name) => ({ figures: { [name]: {} }, claims: [] }));
  expect(Object.keys(joined(sections).figures)).toEqual(["fig-2", "fig-10"]);
});
