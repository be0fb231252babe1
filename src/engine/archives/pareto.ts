import { compareFitness, dominates, type Fitness } from "../fitness.js";

interface Ranked {
  readonly fitness: Fitness;
}

/** Splits items into successive fronts: none in a front is dominated by one in it or after it. */
export function paretoFronts<Item extends Ranked>(items: readonly Item[]): Item[][] {
  const fronts: Item[][] = [];
  // In lexicographic order an item can be dominated only by those before it.
  for (const item of items.toSorted((a, b) => compareFitness(a.fitness, b.fitness))) {
    const front = fronts.find(
      (members) => !members.some((member) => dominates(member.fitness, item.fitness)),
    );
    if (front) front.push(item);
    else fronts.push([item]);
  }
  return fronts;
}

export function sameObjectives(first: Fitness, second: Fitness): boolean {
  return first.every((value, index) => index === first.length - 1 || value === second[index]);
}

/**
 * A front in the order of falling crowding distance (Deb et al. 2002, III-B), so its ends come first.
 * Repeats of a point add nothing to the spread, and go last.
 */
export function byCrowding<Item extends Ranked>(front: readonly Item[]): Item[] {
  const distinct = front.filter((item, i) => i === 0 || !sameObjectives(item.fitness, front[i - 1].fitness));
  const room = new Map<Item, number>(distinct.map((item) => [item, 0]));
  for (let axis = 1; axis < front[0].fitness.length - 1; axis++) {
    const line = distinct.toSorted((a, b) => a.fitness[axis] - b.fitness[axis]);
    const span = line[line.length - 1].fitness[axis] - line[0].fitness[axis];
    line.forEach((item, i) => {
      const isEnd = i === 0 || i === line.length - 1;
      const gap = isEnd ? Infinity : (line[i + 1].fitness[axis] - line[i - 1].fitness[axis]) / span || 0;
      room.set(item, (room.get(item) ?? 0) + gap);
    });
  }
  return front.toSorted((a, b) => (room.get(b) ?? -1) - (room.get(a) ?? -1) || 0);
}

/** Best first: by fitness for one objective, and by the ranking of NSGA-II for several. */
export function ranked<Item extends Ranked>(items: readonly Item[]): Item[] {
  if (items.length > 0 && items[0].fitness.length > 3) return paretoFronts(items).flatMap(byCrowding);
  return items.toSorted((a, b) => compareFitness(a.fitness, b.fitness));
}
