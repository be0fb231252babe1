/** The Bhattacharyya distance between neighbouring rungs. At this one, their densities overlap by about half. */
const SPACING = 0.25;
const MOST_RUNGS = 64;

/**
 * Rising strengths s of the tilts exp(−s · power), up to the one that takes a fade below the noise.
 * Some rung suits whatever depth of fade causes the errors. `logMass` gives ln E[exp(−s · power)].
 */
export function ladder(logMass: (strength: number) => number, noiseVariance: number): number[] {
  const last = 1 / noiseVariance;
  for (let spacing = SPACING; ; spacing *= 2) {
    const rungs: number[] = [];
    for (let from = 0, to = 0.01; from < last; from = to) {
      while (to < last && (logMass(from) + logMass(to)) / 2 - logMass((from + to) / 2) < spacing) to *= 1.03;
      rungs.push(to);
    }
    if (rungs.length <= MOST_RUNGS) return rungs;
  }
}
