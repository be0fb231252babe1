// An evocode plug-in: convolutional codes of rate 1/n with the best free distance. Copy it to start your own.
//
// A genome is the taps of the n generators, one bit a gene, with the tap for D⁰ first.

/** @type {(word: number) => number} */
function parity(word) {
  let odd = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) odd ^= 1;
  return odd;
}

/**
 * The weights of the paths that leave state 0 and return, counted up to one above the least.
 * The code must not be catastrophic.
 * @type {(generators: number[], memory: number) => { distance: number, paths: number }}
 */
function lightestPaths(generators, memory) {
  const states = 2 ** memory;
  const weights = Array.from({ length: 2 * states }, (_, register) =>
    generators.reduce((total, generator) => total + parity(register & generator), 0),
  );
  // arriving[w][state] counts the paths of weight w so far. Branches of weight 0 stay within one w.
  const arriving = [];
  const reach = (weight, state, count) => {
    arriving[weight] ??= new Float64Array(states);
    arriving[weight][state] += count;
  };
  reach(weights[1], 1, 1);
  let found;
  for (let weight = 0; weight <= (found ? found.distance + 1 : arriving.length); weight++) {
    const counts = arriving[weight] ?? new Float64Array(states);
    while (counts.some((count, state) => state > 0 && count > 0)) {
      for (let state = 1; state < states; state++) {
        const count = counts[state];
        counts[state] = 0;
        if (count > 0)
          for (const register of [2 * state, 2 * state + 1])
            reach(weight + weights[register], register % states, count);
      }
    }
    if (found) found.paths += counts[0] / 10;
    else if (counts[0] > 0) found = { distance: weight, paths: counts[0] };
  }
  return found;
}

/** @type {(a: number, b: number) => number} */
function commonFactor(a, b) {
  if (b === 0) return a;
  return Math.clz32(a) > Math.clz32(b)
    ? commonFactor(b, a)
    : commonFactor(a ^ (b << (Math.clz32(b) - Math.clz32(a))), b);
}

/** @type {import("evocode").Plugin["problems"]} */
export const problems = {
  convolutional({ outputs = 2, memory = 6, ...rest }) {
    if (Object.keys(rest).length > 0)
      throw new Error(`unknown key ${Object.keys(rest)[0]}; the keys are outputs and memory`);
    if (!Number.isInteger(outputs) || outputs < 2 || outputs > 8)
      throw new Error("outputs must be a whole number from 2 to 8");
    if (!Number.isInteger(memory) || memory < 1 || memory > 12)
      throw new Error("memory must be a whole number from 1 to 12");
    const taps = memory + 1;
    const generatorsOf = (genome) =>
      Array.from({ length: outputs }, (_, i) =>
        genome.subarray(i * taps, (i + 1) * taps).reduce((word, bit, power) => word | (bit << power), 0),
      );

    return {
      space: { type: "integer", length: outputs * taps, values: 2, blockLength: taps },
      objectives: [{ name: "freeDistance", better: "higher" }],
      score(genome) {
        const generators = generatorsOf(genome);
        // Generators with a common factor make a catastrophic encoder (Massey and Sain 1968).
        const found = generators.reduce(commonFactor) === 1 ? lightestPaths(generators, memory) : undefined;
        // Among codes of one distance, fewer paths at and just above it come first.
        return found
          ? { objectives: [found.distance], guide: found.paths }
          : { objectives: [0], violation: 1 };
      },
      key: (genome) => generatorsOf(genome).sort().join(),
      describe: (genome) => ({
        generators: generatorsOf(genome).map((generator) => generator.toString(8)),
        bitOrder: "octal, with the lowest bit for D^0",
      }),
    };
  },
};
