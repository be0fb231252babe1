import { expect, test } from "vitest";
import { topologies } from "../../../src/engine/islands/migration.js";

test("topologies", () => {
  expect(topologies.cloning([1, 0, 2]).join(" ")).toBe("1,0 1,2");
  expect(topologies.cloning([0, 0, 2])).toEqual([]);
  expect(topologies.ring([0, 0, 0]).join(" ")).toBe("0,1 1,2 2,0");
  expect([topologies.full([0, 0, 0]).length, topologies.isolated().length]).toEqual([6, 0]);
});
