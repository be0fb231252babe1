/** The share of a gene's range, at each end, in which the fold bends. */
const MARGIN = 0.05;

/**
 * Folds the whole real line into a gene's range, so that a normal distribution needs no bounds. It is the identity
 * in the middle, and turns back along a parabola at each end. A best value on a bound so becomes a smooth minimum.
 */
export class Folding {
  private readonly margin: number;
  private readonly period: number;

  constructor(
    private readonly min: number,
    private readonly max: number,
  ) {
    this.margin = MARGIN * (max - min);
    this.period = 2 * (max - min + 2 * this.margin);
  }

  fold(point: number): number {
    const { min, max, margin, period } = this;
    if (point >= min + margin && point <= max - margin) return point;
    const offset = point - (min - margin);
    const fromLow = Math.abs(offset - period * Math.round(offset / period));
    const fromHigh = period / 2 - fromLow;
    if (fromLow < 2 * margin) return min + (fromLow * fromLow) / (4 * margin);
    return fromHigh < 2 * margin ? max - (fromHigh * fromHigh) / (4 * margin) : min - margin + fromLow;
  }

  /** How far a point lies beyond the first turn, among the mirror images of the range. */
  excess(point: number): number {
    return Math.max(0, this.min - this.margin - point, point - this.max - this.margin);
  }

  /** Of the points that fold to `gene`, the closest to `near`. */
  unfold(gene: number, near: number): number {
    const { min, max, margin, period } = this;
    const bend = (gap: number): number => Math.sqrt(4 * margin * Math.max(0, gap));
    let point = gene;
    if (gene < min + margin) point = min - margin + bend(gene - min);
    else if (gene > max - margin) point = max + margin - bend(max - gene);
    const [direct, mirrored] = [point, 2 * (min - margin) - point].map(
      (image) => image + period * Math.round((near - image) / period),
    );
    return Math.abs(direct - near) <= Math.abs(mirrored - near) ? direct : mirrored;
  }
}
