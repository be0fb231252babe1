import { expect, test } from "vitest";
import { runContest } from "../../../src/sim/comparison/contest.js";
import { total, upTo } from "../../support/plain.js";
import { levelOf, syntheticEntrant } from "../../support/synthetic.js";

const fading = (order) => (ebn0) => 0.5 * (1 + 10 ** (ebn0 / 10) / order) ** -order;
const gaussian = (ebn0) => 0.5 * Math.exp(-(10 ** (ebn0 / 10)));
/** Flat up to 2.3 dB, and then a decade in each tenth of a dB. */
const waterfall = (ebn0) => 0.4 / (1 + Math.exp(23 * (ebn0 - 2.3)));
const later = (curve, decibels) => (ebn0) => curve(ebn0 - decibels);

const NOBODY = { named: [], candidates: [], yardsticks: [], random: [], isCheap: () => false };
const SETTINGS = { measure: "fer", at: 1e-3, precision: 0.1, maxWork: 60 };

function contest(own, field, settings = {}, seed = 1, common = 0) {
  const enter = (role) =>
    (field[role] ?? []).map((curve, i) => syntheticEntrant(`${role} ${i}`, curve, seed, common));
  const entrants = Object.fromEntries(["named", "candidates", "random"].map((role) => [role, enter(role)]));
  return runContest(
    syntheticEntrant("own", own, seed, common),
    { ...NOBODY, ...field, ...entrants },
    { ...SETTINGS, ...settings },
  );
}

/** Of the main gains over some seeds: the share whose intervals cover the truth, and the widest half-width. */
async function trial(own, field, settings, seeds, common = 0) {
  const rivals = field.named ?? field.candidates;
  const truth = Math.min(...rivals.map((curve) => levelOf(curve, 1e-3))) - levelOf(own, 1e-3);
  const intervals = [];
  for (const seed of upTo(seeds)) {
    const { matches, workSeconds } = await contest(own, field, settings, seed, common);
    expect(workSeconds).toBeLessThan(1.05 * { ...SETTINGS, ...settings }.maxWork);
    intervals.push(...matches[0].gains.filter(({ rate }) => rate === 1e-3).map(({ interval }) => interval));
  }
  // Only a tight cap may leave a crossing unfound, and seldom.
  expect(intervals.length).toBeGreaterThanOrEqual(settings.maxWork ? 0.9 * seeds : seeds);
  return {
    covered: intervals.filter(([low, high]) => low <= truth && truth <= high).length / intervals.length,
    widest: Math.max(...intervals.map(([low, high]) => (high - low) / 2)),
  };
}

test("intervals reach the precision, and cover the true gain about 95% of the time", async () => {
  const shares = [];
  for (const [own, other, precision, common] of [
    [fading(8), fading(2), 0.1],
    [gaussian, fading(4), 0.05],
    [waterfall, later(waterfall, 0.07), 0.01],
    [fading(2), fading(2), 0.2],
    [fading(2), fading(2), 0.2, 0.8],
  ]) {
    const { covered, widest } = await trial(own, { named: [other] }, { precision }, 50, common);
    expect(widest).toBeLessThan(1.01 * precision);
    shares.push(covered);
  }
  shares.push((await trial(fading(4), { named: [fading(2)] }, { maxWork: 0.1 }, 50)).covered);
  // A share of 95% has a standard error of 3.1% over 50 seeds, and of 1.3% over all 300.
  expect(Math.min(...shares)).toBeGreaterThan(0.85);
  expect(Math.abs(total(shares) / shares.length - 0.95)).toBeLessThan(0.04);
});

test("the interval of the strongest among tied baselines covers the least gain", async () => {
  const candidates = [0, 0, 0.05, 0.1, 2].map((db) => later(fading(4), db));
  const { covered, widest } = await trial(fading(4), { candidates }, { precision: 0.2 }, 40);
  expect(covered).toBeGreaterThan(0.87);
  expect(widest).toBeLessThan(0.21);
});

test("common random numbers save work where they make errors coincide", async () => {
  const work = async (common) => {
    const results = [];
    for (const seed of upTo(10))
      results.push(await contest(fading(2), { named: [later(fading(2), 0.3)] }, {}, seed, common));
    return total(results.map(({ workSeconds }) => workSeconds));
  };
  expect((await work(0.9)) / (await work(0))).toBeLessThan(0.75);
});

test("the strongest is the one at the asked rate, although the curves cross", async () => {
  const candidates = [later(fading(1), -14), fading(2), later(fading(8), 4)];
  const strongestAt = async (at) => (await contest(fading(3), { candidates }, { at })).matches[0].entrant.id;
  const best = (at) =>
    candidates.map((curve) => levelOf(curve, at)).reduce((a, b, i, all) => (b < all[a] ? i : a), 0);
  expect([best(1e-1), best(1e-4)]).toEqual([0, 2]);
  expect([await strongestAt(1e-1), await strongestAt(1e-4)]).toEqual(["candidates 0", "candidates 2"]);
});

test("a dozen weak candidates add little work", async () => {
  const weak = upTo(12).map((i) => later(fading(4), 1.5 + i));
  const [alone, crowded] = await Promise.all(
    [[], weak].map((more) => contest(fading(4), { candidates: [...more, later(fading(4), 0.3)] })),
  );
  expect([crowded.matches.length, crowded.screened.length]).toEqual([1, 12]);
  expect(crowded.workSeconds / alone.workSeconds).toBeLessThan(1.3);
});

test("it also measures the strongest cheap baseline, the median of the random ones, and a strengthened one", async () => {
  const { matches } = await contest(fading(4), {
    candidates: [0, 2, 4].map((db) => later(fading(4), db)),
    random: [9, 5, 7, 6, 8].map((db) => later(fading(4), db)),
    isCheap: ({ id }) => /candidates [12]/.test(id),
    strengthen: ({ id }) =>
      id === "candidates 0" ? syntheticEntrant("precoded", later(fading(4), -1), 1) : undefined,
  });
  expect(matches.map(({ entrant }) => entrant.id)).toEqual(["precoded", "candidates 1", "random 2"]);
});

test("one whose frames are unlike the design's comes last, however well it does", async () => {
  const field = {
    named: [later(fading(4), -3)],
    candidates: [fading(4)],
    isUnlike: ({ id }) => id === "named 0",
  };
  const { matches } = await contest(fading(4), field);
  expect(matches.map(({ entrant }) => entrant.id)).toEqual(["candidates 0", "named 0"]);
});

test("pilots and setups count towards the cap", async () => {
  const plain = syntheticEntrant("own", fading(4), 1);
  let opened = 0;
  async function open(request) {
    opened++;
    return Object.assign(await plain.open(request), { overheadSeconds: 0.5 });
  }
  const field = { ...NOBODY, named: [syntheticEntrant("named", fading(2), 1)] };
  const [without, within] = [
    await runContest(plain, field, SETTINGS),
    await runContest({ ...plain, open }, field, SETTINGS),
  ];
  expect(within.workSeconds - without.workSeconds).toBeCloseTo(0.5 * opened, 6);
});

test("behind an outer code, information chooses whom to decode, and where", async () => {
  const decoded = new Set();
  function coded(id, lag, seed) {
    const entrant = syntheticEntrant(id, later(waterfall, lag), seed);
    const information = async (ebn0) => ({
      value: 0.5 + 0.5 * Math.tanh((ebn0 - lag - 1) / 9),
      variance: 1e-7,
      workSeconds: 1e-4,
    });
    return {
      ...entrant,
      inner: { codeRate: 0.2, nanosecondsPerBit: 1, information },
      open: (request) => decoded.add(id) && entrant.open(request),
    };
  }
  let covered = 0;
  for (const seed of upTo(60)) {
    const candidates = [4, 0.7, -2, 11, -1.5].map((lag) => coded(`lag ${lag}`, lag, seed));
    const { matches, screened } = await runContest(
      coded("own", 0, seed),
      { ...NOBODY, candidates },
      SETTINGS,
    );
    const [low, high] = matches[0].gains[0].interval;
    covered += Number(low <= -2 && -2 <= high);
    expect(screened.map(({ lag }) => lag)).toEqual([-1.5, 0.7, 4, 11].map((lag) => expect.closeTo(lag, 0)));
  }
  expect([...decoded]).toEqual(["own", "lag -2"]);
  expect(covered).toBeGreaterThan(0.86 * 60);
});

test("a floor is found, and loses to a curve that reaches the rate", async () => {
  const floored = (ebn0) => later(fading(4), -3)(ebn0) + 3e-3;
  const { own, matches } = await contest(floored, { named: [fading(4)] });
  expect(own.floor / 3e-3).toBeCloseTo(1, 0);
  expect(matches[0]).toMatchObject({ verdict: "worse", decided: { rate: 1e-3 } });
  expect(matches[0].gains.map(({ rate, value }) => [rate, value > 0])).toEqual([
    [1e-2, true],
    [1e-1, true],
  ]);
  expect((await contest(fading(4), { named: [floored] })).matches[0].verdict).toBe("better");
  expect((await contest(() => 0.3, { named: [() => 0.2] })).matches[0].verdict).toBeNull();
});

test("a rate beyond the work is not guessed at, and one that is not asked for is chosen within it", async () => {
  const asked = await contest(fading(4), { named: [fading(2)] }, { at: 1e-9, maxWork: 1 });
  expect(asked.own.misses.get(1e-9) ?? "work").toBe("work");
  expect(asked.matches[0].gains.map(({ rate }) => rate)).not.toContain(1e-9);
  expect(asked.matches[0].verdict).toBe("better");
  const chosen = await contest(fading(4), { named: [fading(2)] }, { at: undefined, maxWork: 0.1 });
  expect(chosen.rates[0]).toBe(1e-2);
  const near = await contest(
    fading(4),
    { named: [fading(2)] },
    { at: undefined, near: levelOf(fading(4), 1.2e-4) },
  );
  expect(near.rates).toEqual([1e-4, 1e-3, 1e-2]);
});
