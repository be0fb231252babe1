import { range, roundOffNoise } from "../../math/arrays.js";
import { energy } from "../../math/complex.js";
import { squaredNorm, tabulate } from "../../math/matrix.js";
import { decibels } from "../../math/statistics.js";
import type { Metrics } from "../contract/family.js";
import { bitsPerBranch, labelsOf, meanPower, reachableStates, type TrellisDesign } from "./design.js";
import { ErrorEvents } from "./events.js";
import { leastSquaredDistance } from "./points.js";

const SPECTRUM_LINES = 12;

const finite = (value: number): number | null => (Number.isFinite(value) ? roundOffNoise(value) : null);

export function trellisMetrics(design: TrellisDesign): Metrics {
  const { subsets, states } = design;
  const power = meanPower(design);
  const reachable = reachableStates(design);
  const used = new Map(
    reachable
      .flatMap((state) => states[state])
      .map((branch) => [`${branch.subset} ${branch.transform}`, branch]),
  );
  const labels = [...used.values()].flatMap((branch) => labelsOf(design, branch));
  const peak = (of: (label: (typeof labels)[number]) => number): number =>
    labels.reduce((most, label) => Math.max(most, of(label)), 0);
  // The paper scales each antenna's symbols to unit energy, by √(2/P).
  const events = new ErrorEvents(design, 2 / power);
  const { distance, rank, exact, isAdditive } = events.least();
  const spectrum =
    exact && distance > 0 && distance < Infinity ? events.spectrum(distance).slice(0, SPECTRUM_LINES) : [];
  return {
    codingGainDistance: exact ? finite(distance) : null,
    ...(exact ? {} : { codingGainDistanceAtMost: finite(distance) }),
    diversity: exact || rank === 0 ? rank : null,
    power: roundOffNoise(power),
    paprDb: roundOffNoise(decibels(roundOffNoise(peak(squaredNorm) / 2 / power))),
    antennaPaprDb: roundOffNoise(
      decibels(roundOffNoise(peak((label) => Math.max(...label.flat().map(energy))) / (power / 2))),
    ),
    rate: bitsPerBranch(design) / 2,
    states: states.length,
    catastrophic: events.isCatastrophic(),
    unreachableStates: range(states.length).filter((state) => !reachable.includes(state)),
    distancesAdd: isAdditive,
    subsetDistances: tabulate(subsets.length, subsets.length, (i, j) =>
      finite(leastSquaredDistance(subsets[i], subsets[j])),
    ),
    spectrum: spectrum.map((line) => line.map((value) => Number(value.toPrecision(7)))),
  };
}
