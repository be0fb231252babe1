import type { Baseline, BaselineRules } from "../contract/baselines.js";
import { mdsCatalog, plainCode } from "./catalog.js";
import { type MdsDesign, rowsOf, shapeOf } from "./design.js";
import { randomBlocks } from "./search/moves.js";

export const mdsBaselines: BaselineRules<MdsDesign> = {
  /** The published codes of the design's bits a channel use, and the Reed–Solomon code of its size. */
  candidates(design) {
    const published = Object.entries(mdsCatalog)
      .map(
        ([name, entry]): Baseline<MdsDesign> => ({
          label: `ref:${name}`,
          design: { kind: "mds", name, ...entry.build() },
          link: { modulation: undefined },
        }),
      )
      .filter((other) => other.design.bits * design.channels === design.bits * other.design.channels);
    const plain = plainCode({ ...design, labels: "fixed" });
    return [...published, ...(plain ? [{ label: plain.name, design: plain }] : [])];
  },

  /** A Reed–Solomon code whose labels are mixed by random linear maps, which keep its diversity. */
  random(design, random) {
    if (!plainCode({ ...design, labels: "fixed" })) return undefined;
    const shape = shapeOf(design);
    const blocks = new Int32Array(shape.bits * shape.parities);
    randomBlocks(shape, blocks, random);
    return { ...design, A: rowsOf(shape, blocks) };
  },
};
