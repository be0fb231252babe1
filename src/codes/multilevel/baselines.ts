import { omitUndefined } from "../../common/schema.js";
import { range } from "../../math/arrays.js";
import type { BaselineRules } from "../contract/baselines.js";
import { publishedPartition } from "./catalog.js";
import type { MultilevelDesign } from "./design.js";

/** The paper's partition of the design's size, behind the design's outer codes. */
export function papersPartition({ q, maps, P, outer }: MultilevelDesign): MultilevelDesign {
  return {
    kind: "multilevel",
    name: "the paper's partition",
    ...publishedPartition(q, maps.length, P.length),
    ...omitUndefined({ outer }),
  };
}

export const multilevelBaselines: BaselineRules<MultilevelDesign> = {
  candidates(design) {
    const published = papersPartition(design);
    const maps = published.maps.map(() => range(design.q));
    return [
      { label: published.name, design: published },
      {
        label: "the paper's partition with identity maps",
        design: { ...published, maps },
        isYardstick: true,
      },
    ];
  },

  /** The paper's matrix, which has the most diversity, with random maps. */
  random(design, random) {
    const published = papersPartition(design);
    return { ...published, maps: published.maps.map(() => random.shuffle(range(design.q))) };
  },
};
