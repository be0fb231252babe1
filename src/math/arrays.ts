/** The integers 0 … length − 1. */
export function range(length: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < length; index++) indices.push(index);
  return indices;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function addMultiple(out: Float64Array, values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) out[i] += factor * values[i];
}

export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < first.length; i++) total += first[i] * second[i];
  return total;
}

export function sameValues(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return first.length === second.length;
}

/** The connected components of the graph on 0 … count − 1, each in ascending order. */
export function connectedGroups(
  count: number,
  linked: (first: number, second: number) => boolean,
): number[][] {
  const seen = new Set<number>();
  const groups: number[][] = [];
  for (let start = 0; start < count; start++) {
    if (seen.has(start)) continue;
    seen.add(start);
    const group = [start];
    for (const member of group) {
      for (let other = start + 1; other < count; other++) {
        if (!seen.has(other) && linked(member, other)) {
          seen.add(other);
          group.push(other);
        }
      }
    }
    groups.push(group.sort((a, b) => a - b));
  }
  return groups;
}

/** Removes the rounding noise of a sum of doubles, so that 11.999999999999996 reads 12. */
export function roundOffNoise(value: number): number {
  return Number(value.toPrecision(12));
}

/** Makes an ordering of 0 … length − 1 of values in that range, by giving each repeat one of those that are missing. */
export function mendPermutation(values: Int32Array): void {
  const unused = range(values.length).filter((value) => !values.includes(value));
  for (const [at, value] of values.entries())
    if (values.indexOf(value) < at) values[at] = unused.pop() ?? value;
}
