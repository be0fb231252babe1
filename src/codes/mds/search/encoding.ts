import type { GenomeSpace } from "../../../engine/problem.js";
import { range } from "../../../math/arrays.js";
import { energy, minus, toEntry } from "../../../math/complex.js";
import type { Random } from "../../../math/random.js";
import { type Constellation, leastDistance } from "../../../sim/constellation.js";
import { requireFit } from "../../contract/schema.js";
import { blocksOf, constellationOf, type MdsDesign, rowsOf, type Shape, shapeOf } from "../design.js";
import type { MdsSpec } from "../spec.js";
import { mix, mixLabels, randomBlocks, redrawRow } from "./moves.js";

/** A genome holds the blocks of A and then, where labels are searched, the point of each label. */
export interface MdsEncoding {
  readonly space: GenomeSpace;
  readonly shape: Shape;
  readonly constellation: Constellation;
  /** d_min² of the constellation. */
  readonly unit: number;
  readonly searchesLabels: boolean;
  labellingOf(genome: Int32Array): Int32Array;
  /** A random genome, whose code may not be MDS. */
  draw(random: Random): Int32Array;
  /** One small change. */
  move(genome: Int32Array, random: Random): void;
  mutate(genome: Int32Array, random: Random): void;
  design(genome: Int32Array): MdsDesign;
  genomeOf(design: MdsDesign): Int32Array;
}

export function mdsEncoding(spec: MdsSpec): MdsEncoding {
  const shape = shapeOf(spec);
  const { channels, bits, diversity, parities, labels: q, labelBits } = shape;
  const constellation = constellationOf(spec);
  const searchesLabels = spec.labels === "search";
  const blockGenes = bits * parities;
  const ownLabels = Int32Array.from(range(q));
  const unit = leastDistance(constellation.points) ** 2;

  const labellingOf = (genome: Int32Array): Int32Array =>
    searchesLabels ? genome.subarray(blockGenes) : ownLabels;

  function design(genome: Int32Array): MdsDesign {
    const labelling = labellingOf(genome);
    const isOwn = labelling.every((point, label) => point === label);
    const points = isOwn
      ? spec.constellation
      : Array.from(labelling, (point) => toEntry(constellation.points[point]));
    return {
      kind: "mds",
      name: `mds-${channels}-${bits}-${diversity}`,
      channels,
      bits,
      diversity,
      constellation: points,
      A: rowsOf(shape, genome),
    };
  }

  function move(genome: Int32Array, random: Random): void {
    const draw = random.below(searchesLabels ? 12 : 10);
    if (draw >= 10) mixLabels(shape, labellingOf(genome), random);
    else if (draw < 2 && parities > 1 && shape.systematic > 1) redrawRow(shape, genome, random);
    else mix(shape, genome, random);
  }

  return {
    space: {
      type: "integer",
      length: blockGenes + (searchesLabels ? q : 0),
      values: q,
      blockLength: labelBits * parities,
    },
    shape,
    constellation,
    unit,
    searchesLabels,
    labellingOf,
    move,
    design,
    draw(random) {
      const genome = new Int32Array(blockGenes + (searchesLabels ? q : 0));
      randomBlocks(shape, genome, random);
      if (searchesLabels) genome.set(ownLabels, blockGenes);
      // Nearly all random labellings of a large constellation are alike and poor, so some starts stay near the given one.
      for (let i = searchesLabels ? random.below(3) ** 3 : 0; i > 0; i--)
        mixLabels(shape, labellingOf(genome), random);
      return genome;
    },
    mutate(genome, random) {
      for (let i = random.below(4); i >= 0; i--) move(genome, random);
    },
    genomeOf(start) {
      requireFit(
        start.channels === channels && start.bits === bits && start.diversity === diversity,
        `it is a (${start.channels}, ${start.bits}, ${start.diversity}) code`,
      );
      const labelling = constellationOf(start).points.map((point) =>
        constellation.points.findIndex((own) => energy(minus(own, point)) < 1e-3 * unit),
      );
      requireFit(
        labelling.every((point, label) => (searchesLabels ? point >= 0 : point === label)),
        "its constellation or its labels are not the search's",
      );
      return Int32Array.from([...blocksOf(start), ...(searchesLabels ? labelling : [])]);
    },
  };
}
