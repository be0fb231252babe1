import { sha256 } from "../../../common/codec.js";
import type { GenomeSpace } from "../../../engine/problem.js";
import { range, sameValues } from "../../../math/arrays.js";
import { toComplex } from "../../../math/complex.js";
import type { Random } from "../../../math/random.js";
import { requireFit } from "../../contract/schema.js";
import { publishedLabels } from "../catalog.js";
import type { TrellisDesign } from "../design.js";
import { type Code, type Layout, statesOf, subsetsOf, TRANSFORM_BITS, TRANSFORM_MASK } from "../layout.js";
import { alamoutiForm, UNITS } from "../quaternions.js";
import { layoutOf, type TrellisSpec } from "../spec.js";
import { innerPoints, thresholdConstellation } from "./grid.js";
import type { Improver } from "./improver.js";

/** A design in the search's own form, where it has it: a shift register, with transforms among the unit quaternions. */
export function codeOf(design: TrellisDesign): { layout: Layout; code: Code } | undefined {
  const { states, subsets, transforms } = design;
  const layout = {
    states: states.length,
    branches: states[0].length,
    subsets: subsets.length,
    size: subsets[0].length,
    transforms: UNITS.length,
  };
  const flat = (matrix: TrellisDesign["transforms"][number]): number[] => matrix.flat().flatMap(toComplex);
  const units = transforms.map((matrix) =>
    UNITS.findIndex((unit) => sameValues(flat(alamoutiForm(unit)), flat(matrix))),
  );
  const branches = states.flat();
  if (!branches.every(({ next, transform }, i) => next === i % states.length && units[transform] >= 0))
    return undefined;
  const labels = Int32Array.from(
    branches,
    ({ subset, transform }) => (subset << TRANSFORM_BITS) | units[transform],
  );
  return { layout, code: { points: Float64Array.from(subsets.flat(2)), labels } };
}

/** A genome holds the coordinates of the points, and then the labels. */
export interface TrellisEncoding {
  readonly space: GenomeSpace;
  /** The points are a view of the genome, and the labels a copy. */
  unpack(genome: Float64Array): Code;
  create(random: Random): Float64Array;
  mutate(genome: Float64Array, random: Random): void;
  repair(genome: Float64Array): void;
  key(genome: Float64Array): string;
  design(genome: Float64Array): TrellisDesign;
  genomeOf(design: TrellisDesign): Float64Array;
}

export function trellisEncoding(spec: TrellisSpec, improver: Improver): TrellisEncoding {
  const layout = layoutOf(spec);
  const { subsets, size, states, branches, transforms } = layout;
  const coordinates = 4 * subsets * size;
  const labelCount = states * branches;
  const fixedPoints =
    spec.points === "threshold" ? thresholdConstellation(Math.log2(subsets), size).flat(2) : undefined;
  const fixedLabels = spec.labels === "published" ? publishedLabels(states) : undefined;
  const pool = innerPoints(4 * size);
  const bound = 8 * subsets + 8;

  const unpack = (genome: Float64Array): Code => ({
    points: genome.subarray(0, coordinates),
    labels: Int32Array.from(genome.subarray(coordinates)),
  });

  function design(genome: Float64Array): TrellisDesign {
    const { points, labels } = unpack(genome);
    const inUse = (part: (label: number) => number): number[] =>
      [...new Set(labels.map(part))].sort((a, b) => a - b);
    const [sets, units] = [
      inUse((label) => label >> TRANSFORM_BITS),
      inUse((label) => label & TRANSFORM_MASK),
    ];
    return {
      kind: "trellis",
      name: `trellis-${states}-state-${spec.rate}`,
      subsets: subsetsOf(layout, points).filter((_, subset) => sets.includes(subset)),
      transforms: units.map((unit) => alamoutiForm(UNITS[unit])),
      states: statesOf(
        layout,
        labels.map(
          (label) =>
            (sets.indexOf(label >> TRANSFORM_BITS) << TRANSFORM_BITS) | units.indexOf(label & TRANSFORM_MASK),
        ),
      ),
    };
  }

  function repair(genome: Float64Array): void {
    for (let at = coordinates; at < genome.length; at++) {
      const label = Math.min((subsets << TRANSFORM_BITS) - 1, Math.abs(Math.round(genome[at])));
      genome[at] = (label & ~TRANSFORM_MASK) | ((label & TRANSFORM_MASK) % transforms);
    }
    if (fixedLabels) genome.set(fixedLabels, coordinates);
    if (fixedPoints) genome.set(fixedPoints);
    else if (spec.points === "free") improver.normalise(unpack(genome));
    else for (let at = 0; at < coordinates; at++) genome[at] = Math.floor(genome[at]) + 0.5;
  }

  function randomPoint(random: Random): readonly number[] {
    return spec.points === "free" ? range(4).map(() => random.normal() / 2) : pool[random.below(pool.length)];
  }

  function mutate(genome: Float64Array, random: Random): void {
    const [a, b] = range(2).map(() => coordinates + random.below(labelCount));
    const draw = fixedPoints ? 1 + random.below(2) : fixedLabels ? 0 : random.below(3);
    if (draw === 0) genome.set(randomPoint(random), 4 * random.below(subsets * size));
    else if (draw === 1) genome[a] = (genome[a] & ~TRANSFORM_MASK) | random.below(transforms);
    else [genome[a], genome[b]] = [genome[b], genome[a]];
  }

  return {
    space: { type: "real", length: coordinates + labelCount, min: -bound, max: bound, blockLength: 4 * size },
    unpack,
    design,
    repair,
    mutate,
    key(genome) {
      const { points, labels } = unpack(genome);
      const sets = subsetsOf(layout, points).map((subset) =>
        subset
          .map((point) => point.map((x) => x.toFixed(4)).join())
          .sort()
          .join(" "),
      );
      return sha256(
        Array.from(labels, (label) => `${sets[label >> TRANSFORM_BITS]}/${label & TRANSFORM_MASK}`).join("|"),
      );
    },
    create(random) {
      const labels = random
        .shuffle(range(labelCount))
        .map((i) => ((i % subsets) << TRANSFORM_BITS) | random.below(transforms));
      const genome = Float64Array.from([
        ...range(subsets * size).flatMap(() => randomPoint(random)),
        ...labels,
      ]);
      repair(genome);
      return genome;
    },
    genomeOf(start) {
      const found = codeOf(start);
      requireFit(
        found !== undefined,
        "its trellis is not a shift register whose transforms are unit quaternions",
      );
      const { points, labels } = found.code;
      requireFit(
        found.layout.states === states && found.layout.branches === branches && found.layout.size === size,
        "its states, branches or rate differ",
      );
      const genome = new Float64Array(coordinates + labelCount);
      // Where the start has fewer subsets, the rest repeat them.
      genome.set(range(coordinates).map((at) => points[at % points.length]));
      genome.set(labels, coordinates);
      const before = genome.slice();
      repair(genome);
      const [from, what] = spec.points === "free" ? [coordinates, "labels"] : [0, "points or labels"];
      requireFit(sameValues(before.subarray(from), genome.subarray(from)), `its ${what} lie outside it`);
      return genome;
    },
  };
}
