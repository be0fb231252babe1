// The searches with the npm package genetic-search. ../peers.mjs describes the input.
import { readFileSync } from "node:fs";
import {
  DescendingSortingStrategy,
  GeneticSearch,
  SimplePhenomeCache,
  TournamentSelectionStrategy,
} from "genetic-search";
import seedrandom from "seedrandom";

const [path, mode, seed, cap] = process.argv.slice(2);
const numbers = readFileSync(path, "utf8").split(" ").map(Number);
const [kind, matrices, antennas, slots, weight, values, genes, target] = numbers;
const table = numbers.slice(8, -genes);
Math.random = seedrandom.tychei(seed);

const gram = Int32Array.from({ length: kind === 0 ? values * values : 0 }, (_, at) => {
  const [a, b] = [Math.floor(at / values), at % values];
  return table
    .slice(a * slots, (a + 1) * slots)
    .reduce((sum, entry, row) => sum + entry * table[b * slots + row], 0);
});

/** @type {(genome: number[]) => number} */
function stbcCost(genome) {
  let cost = -matrices * antennas * weight * weight;
  for (let m = 0; m < matrices; m++) {
    for (let l = m; l < matrices; l++) {
      const sign = m < matrices / 2 === l < matrices / 2 ? 1 : -1;
      let squares = 0;
      for (let i = 0; i < antennas; i++) {
        for (let j = 0; j <= i; j++) {
          const entry =
            gram[genome[m * antennas + i] * values + genome[l * antennas + j]] +
            sign * gram[genome[m * antennas + j] * values + genome[l * antennas + i]];
          squares += (i === j ? 1 : 2) * entry * entry;
        }
      }
      cost += (m === l ? 0.25 : sign > 0 ? 2 : 1) * squares;
    }
  }
  return cost / weight ** 2;
}

const [first, second, inverse] = [0, 1, 2].map(() => new Int32Array(64));

/** @type {(genome: number[]) => number} */
function tcjmCost(genome) {
  inverse.fill(0);
  for (let label = 1; label < 64; label++) {
    const row = Math.clz32(label & -label) - 26;
    first[label] = first[label & (label - 1)] ^ genome[row];
    second[label] = second[label & (label - 1)] ^ genome[6 + row];
    inverse[second[label]] = label;
  }
  let cost = 0;
  for (let label = 1; label < 64; label++) {
    const lack = (other) => Math.max(0, 10 - table[label] * table[other]);
    cost += lack(first[label]) + lack(second[label]) + lack(inverse[first[label]]);
  }
  return cost;
}

const costOf = kind === 0 ? stbcCost : tcjmCost;
const randomGene = () => Math.floor(Math.random() * values);

/** Survivors are not scored again. */
function cachedCost(genome) {
  genome.cost ??= costOf(genome.genes);
  return genome.cost;
}

const newSearch = () =>
  new GeneticSearch(
    { populationSize: 100, survivalRate: 0.3, crossoverRate: 0.3 },
    {
      populate: {
        populate: (size, ids) =>
          Array.from({ length: size }, () => ({
            id: ids.nextId(),
            genes: Array.from({ length: genes }, randomGene),
          })),
      },
      phenome: { collect: async (population) => population.map((genome) => [cachedCost(genome)]) },
      fitness: { score: (phenomes) => phenomes.map(([cost]) => -cost) },
      sorting: new DescendingSortingStrategy(),
      selection: new TournamentSelectionStrategy(2, 3),
      mutation: {
        mutate: (genome, id) => ({
          id,
          genes: genome.genes.map((gene) => (Math.random() < 2 / genes ? randomGene() : gene)),
        }),
      },
      crossover: {
        cross: ([a, b], id) => ({
          id,
          genes: a.genes.map((gene, i) => (Math.random() < 0.5 ? gene : b.genes[i])),
        }),
      },
      cache: new SimplePhenomeCache(),
    },
  );

/**
 * It starts anew when it stagnates.
 * @type {() => Promise<number>}
 */
async function timeToTarget() {
  const start = performance.now();
  for (;;) {
    const search = newSearch();
    for (let best = Infinity, idle = 0; idle < 200; idle++) {
      const [top] = await search.fitStep();
      if (-top < best) [best, idle] = [-top, 0];
      const seconds = (performance.now() - start) / 1000;
      if (best <= target) return seconds;
      if (seconds > Number(cap)) return -1;
    }
  }
}

console.log(mode === "cost" ? costOf(numbers.slice(-genes)) : await timeToTarget());
