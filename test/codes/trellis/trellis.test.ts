import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../src/codes/contract/registry.js";
import { classOf, parallelClass } from "../../../src/codes/trellis/layout.js";
import { TrellisCodec } from "../../../src/codes/trellis/link/codec.js";
import { inLabelOrder } from "../../../src/codes/trellis/link/labelling.js";
import { multiply, UNITS } from "../../../src/codes/trellis/quaternions.js";
import { ClassDistances } from "../../../src/codes/trellis/search/classes.js";
import { codeOf } from "../../../src/codes/trellis/search/encoding.js";
import {
  averagePower,
  cosetOf,
  innerPoints,
  thresholdConstellation,
} from "../../../src/codes/trellis/search/grid.js";
import { Improver } from "../../../src/codes/trellis/search/improver.js";
import { createProblem, evolve } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { createSignal, drawSignal, gaussianSource } from "../../../src/sim/kernels/draws.js";
import { objectiveValue } from "../../support/objectives.js";
import {
  abs2,
  add,
  choices,
  complex,
  gramOf,
  least,
  measure,
  metrics,
  mul,
  qpskBer,
  randomDesigns,
  reference,
  sub,
  total,
  upTo,
} from "../../support/plain.js";

const trellis = (states, rate, more = {}) => ({ kind: "trellis", states, rate, ...more });
const square = (a, b) => total(a.map((x, i) => (x - b[i]) ** 2));
const intra = (points) => least(points.flatMap((a, i) => points.slice(0, i).map((b) => square(a, b))));

// Song, Wang and Xia 2005, Table II, with the powers and peaks of its Table III.
test.each([
  ["sottc-2-state-2.5", 3.5, 1.54902],
  ["sottc-4-state-2.5", 3.5, 1.54902],
  ["sottc-2-state-3", 5, 2.552725],
  ["sottc-4-state-3", 5, 2.552725],
  ["sottc-8-state-3", 3.5, 1.54902],
  ["sottc-2-state-3.5", 6.75, 1.249387],
  ["sottc-4-state-3.5", 6.75, 1.249387],
  ["sottc-8-state-4", 6.75, 1.249387],
])("%s has ξ = 8/P", (name, power, papr) => {
  const rate = Number(name.split("-")[3]);
  expect(metrics(reference(name))).toMatchObject({
    codingGainDistance: expect.closeTo(8 / power, 9),
    power,
    paprDb: expect.closeTo(papr, 5),
    rate,
    diversity: 2,
    catastrophic: false,
  });
  expect(BUILT_IN.catalogEntry(name).source).toMatch(/rebuilt/);
});

test.each([
  [16, 3.5],
  [32, 4.875],
  [64, 6.75],
])("the threshold algorithm gives subsets of %i points with P = %d and τ² = 4", (size, power) => {
  const subsets = thresholdConstellation(2, size);
  expect([averagePower(subsets.flat()), ...subsets.map(intra)]).toEqual([power, 4, 4, 4, 4]);
});

test("the cosets are the paper's, and every second partition doubles their distance", () => {
  expect(
    reference("constellation-3").subsets.map((subset) => [
      ...new Set(subset.map((point) => cosetOf(point, 2))),
    ]),
  ).toEqual([[0], [1], [2], [3]]);
  for (const k of [1, 2, 3, 4, 5])
    expect(
      upTo(2 ** k).map((coset) => intra(innerPoints(400).filter((point) => cosetOf(point, k) === coset))),
    ).toEqual(upTo(2 ** k).map(() => 2 ** Math.floor(k / 2)));
});

const labelOf = (design, { transform }, [a, b, c, d]) =>
  [
    [
      [a, b],
      [c, d],
    ],
    [
      [-c, d],
      [a, -b],
    ],
  ].map((row) =>
    [0, 1].map((j) => add(...row.map((entry, i) => mul(entry, complex(design.transforms[transform][i][j]))))),
  );

/** Every error event of at most `longest` steps, with the chance that its first path is sent from a given state. */
function eventsOf(design, longest) {
  const moves = design.states.map((branches) =>
    branches.flatMap((branch) =>
      design.subsets[branch.subset].map((point) => ({
        next: branch.next,
        label: labelOf(design, branch, point),
      })),
    ),
  );
  const power = total(moves.flat().flatMap(({ label }) => label.flat().map(abs2))) / moves.flat().length / 2;
  const events = [];
  const extend = (a, b, rows, chance) => {
    for (const [x, y] of choices([moves[a], moves[b]]).filter(([x, y]) => x !== y)) {
      const longer = [...rows, ...x.label.map((row, t) => row.map((entry, i) => sub(entry, y.label[t][i])))];
      if (x.next !== y.next) {
        if (longer.length < 2 * longest) extend(x.next, y.next, longer, chance / moves[a].length);
        continue;
      }
      const gram = gramOf(longer);
      events.push({
        distance: (2 / power) * Math.sqrt(Math.max(0, gram[0][0][0] * gram[1][1][0] - abs2(gram[0][1]))),
        chance: chance / moves[a].length,
      });
    }
  };
  for (const state of upTo(moves.length)) extend(state, state, [], 1 / moves.length);
  return events;
}

describe("against enumeration of short paths", () => {
  const random = Random.fromSeed(3);
  const small = randomDesigns(trellis(2, 1, { points: "free" }), 4);
  const phases = (design) => ({
    ...design,
    transforms: design.transforms.map(() => [
      [1, 0],
      [0, ((angle) => [Math.cos(angle), Math.sin(angle)])(6 * random.uniform())],
    ]),
  });

  test.each([true, false])("ξ and the first line of the spectrum (distances add: %s)", (adds) => {
    for (const design of small.map((found) => (adds ? found.design : phases(found.design)))) {
      const events = eventsOf(design, 4);
      const xi = least(events.map(({ distance }) => distance));
      const found = metrics(design);
      expect(found).toMatchObject({ codingGainDistance: expect.closeTo(xi, 8), distancesAdd: adds });
      expect(found.spectrum[0][1]).toBeCloseTo(
        total(events.filter(({ distance }) => distance < xi * 1.0005).map(({ chance }) => chance)),
        5,
      );
    }
  });

  test("the search's weighted count of events, and its gradient", () => {
    for (const { design } of small) {
      const { layout, code } = codeOf(design);
      const improver = new Improver(layout, Infinity);
      const logCount = (points, gradient = undefined) => {
        improver.measure({ ...code, points });
        return improver.graph.logCount(3, 3, gradient);
      };
      const gradient = new Float64Array(code.points.length);
      expect(Math.exp(logCount(code.points, gradient))).toBeCloseTo(
        total(eventsOf(design, 3).map(({ distance, chance }) => chance * Math.exp(-1.5 * distance))),
        6,
      );
      for (const i of [0, 5, 10])
        expect(-3 * gradient[i]).toBeCloseTo(
          (logCount(code.points.with(i, code.points[i] + 1e-5)) -
            logCount(code.points.with(i, code.points[i] - 1e-5))) /
            2e-5,
          3,
        );
    }
  });
});

test("a catastrophic trellis, an unreachable state and a loss of rank are reported", () => {
  const code = reference("sottc-2-state-2.5");
  const [top] = code.states;
  expect(
    metrics({ ...code, states: [top, top.map((branch) => ({ ...branch, next: 1 - branch.next }))] })
      .catastrophic,
  ).toBe(true);
  expect(metrics({ ...code, states: [...code.states, top] })).toMatchObject({
    unreachableStates: [2],
    codingGainDistance: expect.closeTo(16 / 7, 9),
  });
  const mirrored = {
    ...code,
    transforms: [
      [
        [1, 0],
        [0, 1],
      ],
      [
        [1, 0],
        [0, -1],
      ],
    ],
    states: [[0, 1].map((transform) => ({ next: 0, subset: 0, transform }))],
  };
  expect(metrics(mirrored)).toMatchObject({ codingGainDistance: 0, diversity: 1 });
});

test.each([1, 2])("Viterbi equals exhaustive ML on short frames, with %i receive antennas", (receivers) => {
  const base = reference("psk-4-state-2.5");
  const design = { ...base, subsets: base.subsets.map((subset) => [subset[1], subset[6]]) };
  const [steps, frames, random] = [5, 12, Random.fromSeed(2)];
  const codec = new TrellisCodec(design, steps, frames, receivers);
  const [gains, received] = [
    createSignal(2 * frames * receivers),
    createSignal(2 * frames * steps * receivers),
  ];
  drawSignal(gains, gaussianSource(1), random);
  drawSignal(received, gaussianSource(1), random);
  const decided = Int32Array.from(upTo(frames * steps), () => random.below(4));
  codec.setChannel(gains);
  codec.transmit(decided, received);
  codec.decode(received, decided);
  const points = design.subsets.map(inLabelOrder);
  for (const frame of upTo(frames)) {
    const at = (signal, index) => [signal.re[index], signal.im[index]];
    const distanceOf = (symbols) => {
      let [state, distance] = [0, 0];
      for (const [step, symbol] of symbols.entries()) {
        const branch = design.states[state][symbol >> 1];
        for (const [r, t] of choices([upTo(receivers), [0, 1]])) {
          const arrives = add(
            ...labelOf(design, branch, points[branch.subset][symbol & 1])[t].map((entry, i) =>
              mul(entry, at(gains, 2 * (frame * receivers + r) + i)),
            ),
          );
          distance += abs2(
            sub(
              at(received, 2 * ((frame * steps + step) * receivers + r) + t),
              mul(arrives, [Math.SQRT1_2, 0]),
            ),
          );
        }
        state = branch.next;
      }
      return state === 0 ? distance : Infinity;
    };
    expect(distanceOf([...decided.subarray(frame * steps, (frame + 1) * steps)])).toBeCloseTo(
      least(choices(upTo(steps).map(() => upTo(4))).map(distanceOf)),
      4,
    );
  }
});

test("one state with QPSK pairs is Alamouti's code, with labels as good as Gray's", () => {
  const design = {
    ...reference("constellation-1"),
    subsets: [choices(upTo(4).map(() => [-1, 1]))],
    states: [[{ next: 0, subset: 0, transform: 0 }]],
  };
  const { ber, error } = measure(design, { frameLength: 10 }, 10, 1e5);
  expect(Math.abs(ber - qpskBer(10, 2))).toBeLessThan(4 * error);
});

test("the union bound lies above the simulated frame error rate, and near it", () => {
  const design = reference("sottc-4-state-2.5");
  const ratio = objectiveValue(design, { name: "unionBound", ebn0: 14 }) / measure(design, {}, 14, 3e4).fer;
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(4);
});

test.each([
  [trellis(2, 2.5), 2.285],
  [trellis(4, 3), 1.641],
  [trellis(8, 3, { points: "threshold" }), 2.285],
  [trellis(4, 2.5, { labels: "published" }), 2.285],
  [trellis(4, 2, { points: "free", maxPaprDb: 0.5 }), 2.7],
])("the defaults take %o to ξ = %d", (settings, target) => {
  const problem = createProblem({ problem: settings });
  const [{ genome, objectives }] = evolve(problem, { stop: { target, generations: 10 } }).hallOfFame;
  const found = metrics(problem.design(genome));
  expect(found).toMatchObject({
    codingGainDistance: expect.closeTo(objectives[0], 6),
    catastrophic: false,
    rate: settings.rate,
  });
  expect(found.codingGainDistance).toBeGreaterThanOrEqual(target);
  expect(found.paprDb).toBeLessThanOrEqual((settings.maxPaprDb ?? 99) + 1e-8);
});

test.each([1, 2, 16, 128])(
  "the distances between subsets of %i points, and their gradient, are the plain ones",
  (size) => {
    const layout = { states: 2, branches: 2, subsets: 2, size, transforms: 8 };
    const random = Random.fromSeed(size);
    const draw = () => Float64Array.from(upTo(8 * size), () => random.normal() / 2);
    const [points, direction, beta] = [draw(), draw(), 7];
    const squaresOf = (at, one, other, isParallel) => {
      const [first, second] = [one, other].map((label) =>
        upTo(size).map((i) => multiply(at.subarray(4 * ((label >> 3) * size + i)), UNITS[label & 7])),
      );
      return first.flatMap((u, i) =>
        second.flatMap((v, j) =>
          isParallel && i === j ? [] : [total(u.map((x, axis) => (x - v[axis]) ** 2))],
        ),
      );
    };
    const distances = new ClassDistances(layout);
    distances.load(points);
    const pairs = [[0, 11], [14, 3], [9, 15], [5, 2], ...(size > 1 ? [[8, 8]] : [])];
    for (const [one, other] of pairs) {
      const id = one === other ? parallelClass(layout, one >> 3) : classOf(layout, one, other);
      const shortest = least(squaresOf(points, one, other, one === other));
      const softCount = (step) => {
        const moved = points.map((x, i) => x + step * direction[i]);
        return (
          total(squaresOf(moved, one, other, one === other).map((d) => Math.exp(beta * (shortest - d)))) /
          size
        );
      };
      expect(distances.leastOf(id)).toBeCloseTo(shortest, 12);
      expect(distances.softCount(id, beta) / softCount(0)).toBeCloseTo(1, 5);
      const gradient = new Float64Array(points.length);
      distances.addGradient(id, 1, gradient);
      expect(total(gradient.map((slope, i) => slope * direction[i]))).toBeCloseTo(
        Math.log(softCount(-1e-6) / softCount(1e-6)) / (2e-6 * beta),
        4,
      );
    }
  },
);
