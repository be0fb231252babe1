import { range } from "../../math/arrays.js";
import { bitsOf, type Group, hypothesisWeights, usesSphere } from "../detectors/groups.js";
import { type Address, sharedWorkspace, type Workspace } from "../kernels/workspace.js";
import type { LinearModel } from "./model.js";

/** A row holds one quantity for this many codewords: see `assembly/linear.ts`. */
export const ROW_CODEWORDS = 64;
export const ROW_BYTES = 4 * ROW_CODEWORDS;

/** Sums of products over rows, in the form that the kernels run. */
class Program {
  private readonly words: number[] = [];
  private count = 0;

  add(out: Address, terms: readonly (readonly [factor: number, row: Address])[]): Address {
    this.words.push(out, terms.length);
    for (const term of terms) this.words.push(...term);
    this.count++;
    return out;
  }

  store(space: Workspace): readonly [Address, number] {
    return [space.store(Int32Array.from(this.words)), this.count];
  }
}

const floatBits = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0];

/** A linear model laid out in the kernels' memory. Its methods are the stages of the link, in order. */
export class LinearRows {
  /** The real parts of the fades, then their imaginary parts. `noise` and `received` are alike. */
  readonly fades: Address;
  readonly noise: Address;
  readonly received: Address;
  /** A row for each unit. */
  readonly labels: Address;
  readonly decided: Address;
  /** A row for each bit, where the layout is for soft output. */
  readonly llrs: Address;
  readonly errors: Address;
  private readonly lookUps: (readonly [out: Address, labels: Address, bits: number, table: Address])[] = [];
  private readonly channel: readonly [Address, number];
  private readonly transmission: readonly [Address, number];
  private readonly statistics: readonly [Address, number];
  private readonly detectors: ((noiseVariance: number) => void)[];

  constructor(
    readonly space: Workspace,
    readonly model: LinearModel,
    groups: readonly Group[],
    soft: boolean,
  ) {
    const { units } = model;
    this.fades = this.rows(2 * model.fades);
    this.noise = this.rows(2 * model.outputs);
    this.received = this.rows(2 * model.outputs);
    this.labels = this.rows(units.length);
    this.decided = this.rows(units.length);
    this.llrs = this.rows(soft ? this.firstBit(units.length) : 0);
    this.errors = this.rows(1);

    const channel = new Program();
    const H = this.layOutChannel(channel);
    this.channel = channel.store(space);
    this.transmission = this.layOutTransmission(H).store(space);
    const statistics = new Program();
    this.detectors = groups.map((group) => this.layOutDetector(group, H, statistics, soft));
    this.statistics = statistics.store(space);
  }

  /** H from `fades`. */
  respond(): void {
    this.space.kernels.weightedSums(this.channel[0], this.channel[1]);
  }

  /** `received` from `labels` and `noise`. Only each label's low bits count, so random words will do. */
  transmit(): void {
    const { kernels } = this.space;
    for (const lookUp of this.lookUps) kernels.lookUp(lookUp[0], lookUp[1], lookUp[2], lookUp[3]);
    kernels.productSums(this.transmission[0], this.transmission[1]);
  }

  /** `decided` or `llrs` from `received`. */
  detect(noiseVariance: number): void {
    this.space.kernels.productSums(this.statistics[0], this.statistics[1]);
    for (const detector of this.detectors) detector(noiseVariance);
  }

  private rows(count: number): Address {
    return this.space.allocate(count * ROW_BYTES);
  }

  private firstBit(unit: number): number {
    return this.model.units.slice(0, unit).reduce((bits, earlier) => bits + bitsOf(earlier), 0);
  }

  /** The row of each entry of H, or 0 where it is always zero. Equal entries share a row. */
  private layOutChannel(program: Program): Address[][] {
    const known = new Map<string, Address>([["", 0]]);
    return this.model.responses.map((column) =>
      column.map((terms) => {
        const list = terms.map(
          ({ fade, weight }) => [floatBits(weight), this.fades + fade * ROW_BYTES] as const,
        );
        const key = list.join();
        const row = known.get(key) ?? program.add(this.rows(1), list);
        known.set(key, row);
        return row;
      }),
    );
  }

  private layOutTransmission(H: Address[][]): Program {
    const { space, model } = this;
    const ones = space.store(new Float32Array(ROW_CODEWORDS).fill(1));
    const sent = model.units.flatMap((unit, index) =>
      unit.components.map((component, axis) => {
        const row = this.rows(1);
        const table = space.store(Float32Array.from(unit.points, (point) => point[axis]));
        this.lookUps.push([row, this.labels + index * ROW_BYTES, bitsOf(unit), table]);
        return { component, row };
      }),
    );
    const program = new Program();
    for (const output of range(2 * model.outputs)) {
      const terms = sent.flatMap(({ component, row }) =>
        H[component][output] ? [[H[component][output], row] as const] : [],
      );
      program.add(this.received + output * ROW_BYTES, [...terms, [ones, this.noise + output * ROW_BYTES]]);
    }
    return program;
  }

  private layOutDetector(
    group: Group,
    H: Address[][],
    statistics: Program,
    soft: boolean,
  ): (noiseVariance: number) => void {
    const correlate = (first: readonly Address[], second: readonly Address[]): Address =>
      statistics.add(
        this.rows(1),
        first.flatMap((row, output) => (row && second[output] ? [[row, second[output]] as const] : [])),
      );
    const columns = group.components.map((component) => H[component]);
    const y = range(2 * this.model.outputs).map((output) => this.received + output * ROW_BYTES);
    const D = group.entries.map(([i, j]) => correlate(columns[i], columns[j]));
    const z = columns.map((column) => correlate(column, y));
    if (usesSphere(group) && !soft) return this.sphereDetector(group, D, z);

    const list = this.space.store(Int32Array.from([...D, ...z]));
    const weights = this.space.store(hypothesisWeights(this.model, group));
    return (soft ? this.softDetector : this.hardDetector).call(
      this,
      group,
      list,
      D.length + z.length,
      weights,
    );
  }

  private hardDetector(group: Group, list: Address, features: number, weights: Address): () => void {
    const { kernels } = this.space;
    const count = 1 << group.bits;
    if (group.units.length === 1) {
      const out = this.decided + group.units[0] * ROW_BYTES;
      return () => kernels.decideGroup(out, list, features, weights, count, 0);
    }
    const winners = this.rows(1);
    let shift = group.bits;
    const fields = group.units.map((unit) => {
      const bits = bitsOf(this.model.units[unit]);
      shift -= bits;
      return { out: this.decided + unit * ROW_BYTES, shift, bits };
    });
    return () => {
      kernels.decideGroup(winners, list, features, weights, count, 0);
      for (const field of fields) kernels.takeField(field.out, winners, field.shift, field.bits);
    };
  }

  private softDetector(
    group: Group,
    list: Address,
    features: number,
    weights: Address,
  ): (noiseVariance: number) => void {
    const { space } = this;
    const scratch = space.allocate(16 << group.bits);
    const out = this.rows(group.bits);
    const places = group.units.flatMap((unit) =>
      range(bitsOf(this.model.units[unit])).map(
        (bit) => this.llrs / 4 + (this.firstBit(unit) + bit) * ROW_CODEWORDS,
      ),
    );
    return (noiseVariance) => {
      space.kernels.softenGroup(out, list, features, weights, group.bits, noiseVariance, scratch);
      for (let bit = 0, from = out / 4; bit < places.length; bit++, from += ROW_CODEWORDS) {
        space.floats.copyWithin(places[bit], from, from + ROW_CODEWORDS);
      }
    };
  }

  private sphereDetector(group: Group, D: Address[], z: Address[]): (noiseVariance: number) => void {
    const { space } = this;
    const size = z.length;
    const entries = new Int32Array(size * size).fill(this.rows(1));
    for (const [index, [i, j]] of group.entries.entries()) entries[i * size + j] = D[index];
    const fields = group.units.flatMap((index) => {
      const { components, points } = this.model.units[index];
      const pairs = space.store(Float64Array.from(points.flatMap(([x, y = 0]) => [x, y])));
      const first = group.components.indexOf(components[0]);
      return [
        components.length,
        points.length,
        pairs,
        this.decided + index * ROW_BYTES,
        space.allocate(8 * points.length),
        first,
        0,
        0,
      ];
    });
    const [levels, gram, matched] = [Int32Array.from(fields), entries, Int32Array.from(z)].map((data) =>
      space.store(data),
    );
    const scratch = space.allocate(8 * size * (size + 2));
    return (noiseVariance) =>
      space.kernels.sphereDecode(levels, group.units.length, size, gram, matched, noiseVariance, scratch);
  }
}

const workspace = sharedWorkspace();

/** Returns a function that gives the model's layout, and makes it again if another link took the memory. */
export function lazyRows(model: LinearModel, groups: readonly Group[], soft: boolean): () => LinearRows {
  const layOut = (): LinearRows => new LinearRows(workspace(), model, groups, soft);
  return () => workspace().claim(layOut, layOut);
}

/** Copies the bits of `count` codewords into the rows of labels. */
export function loadLabels({ space, model, labels }: LinearRows, bits: Uint8Array, count: number): void {
  const widths = model.units.map(bitsOf);
  const { integers } = space;
  for (let word = 0, bit = 0; word < count; word++) {
    for (let unit = 0; unit < widths.length; unit++) {
      let label = 0;
      for (const end = bit + widths[unit]; bit < end; bit++) label = (label << 1) | bits[bit];
      integers[labels / 4 + unit * ROW_CODEWORDS + word] = label;
    }
  }
}

/** Copies the rows of LLRs out, codeword by codeword, until `llrs` is full or the rows end. */
export function unloadLlrs(rows: LinearRows, bitsPerWord: number, llrs: Float32Array): void {
  const { floats } = rows.space;
  const count = Math.min(ROW_CODEWORDS, llrs.length / bitsPerWord);
  for (let bit = 0; bit < bitsPerWord; bit++) {
    const row = rows.llrs / 4 + bit * ROW_CODEWORDS;
    for (let word = 0; word < count; word++) llrs[word * bitsPerWord + bit] = floats[row + word];
  }
}
