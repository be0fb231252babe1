import { resolve } from "node:path";
import { expect, test } from "vitest";
import { checkFamily } from "../../dist/index.js";
import { families } from "../../searches/apsk.mjs";
import { sandbox } from "../support/tools.js";

test("the example family conforms", () => {
  expect(checkFamily(families[0], { rings: [4, 12] })).toEqual([]);
});

test("its search finds the star constellation, which beats PSK, and every command takes the family", () => {
  const box = sandbox();
  const plugin = ["--plugin", resolve("searches/apsk.mjs")];
  const { best, validation } = box.json("search", "apsk", "--name", "r", "--workers", 1);
  expect(best.metrics.leastDistance).toBeCloseTo(2 / Math.sqrt(3 + Math.sqrt(3)), 3);
  expect(validation).toMatchObject({ against: "PSK", verdict: "better", objectivesAgree: true });

  box.json("export", "r", "--out", "r.json");
  expect(box.cli("inspect", "r.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--plugin"),
  });
  expect(box.json("import", "r.json", ...plugin)).toMatchObject([{ kind: "apsk" }]);
  expect(box.json("inspect", "r.json", ...plugin)[0].metrics).toEqual(best.metrics);
  expect(box.json("export", "ref:star-8", ...plugin).kind).toBe("apsk");
  expect(box.json("list", "catalogue", ...plugin).catalogue.at(-1).name).toBe("ref:star-8");
  expect(box.json("init", "apsk", ...plugin).search).toBe("apsk.yaml");
  expect(box.cli("rates", "ref:star-8", "--snr", 0, ...plugin).stderr).toContain("no levels");
});
