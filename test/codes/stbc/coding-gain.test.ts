import { expect, test } from "vitest";
import { diversityAndGain } from "../../support/definitions/stbc.js";
import { metrics, randomDesigns, reference } from "../../support/plain.js";

const stbc = (symbols, antennas, slots, more = {}) => ({ kind: "stbc", symbols, antennas, slots, ...more });
const near = ({ diversity, codingGain }) => ({
  diversity,
  codingGain: expect.closeTo(codingGain, -Math.log10(1e-7 * codingGain + 1e-14)),
});

// Alamouti's least difference is a unitary matrix, and the Golden code's least determinant is 1/5.
test.each([
  ["alamouti", 1],
  ["golden", 0.2],
])("the definition gives %s its known coding gain", (name, codingGain) => {
  expect(diversityAndGain(reference(name))).toEqual(near({ diversity: 2, codingGain }));
});

test.each(["mdc-qo-4-3-4-rotated", "evolved-4-3-4"])(
  "for %s, one group at a time finds what all differences do",
  (name) => {
    const design = { ...reference(name), constellation: "qpsk" };
    const whole = near(diversityAndGain(design));
    expect(diversityAndGain(design, { byGroups: true })).toEqual(whole);
    expect(metrics(design)).toMatchObject(whole);
  },
);

test.each([
  stbc(2, 2, 2),
  stbc(2, 2, 3, { rotation: 20 }),
  stbc(3, 2, 4, { columnWeight: 2, constellation: "bpsk" }),
  stbc(2, 3, 4, { columnWeight: "continuous" }),
  stbc(3, 2, 3, { columnWeight: "continuous", rotation: 31 }),
  stbc(2, 2, 2, { columnWeight: "continuous", constellation: "qam16" }),
  stbc(2, 3, 2, { columnWeight: "continuous" }),
])("on %o, the metrics and the search's score both agree with every difference", (settings) => {
  for (const { problem, genome, design } of randomDesigns(
    settings,
    3,
    settings.slots < settings.antennas ? "cost" : "codingGain",
  )) {
    const expected = near(diversityAndGain(design));
    expect(metrics(design)).toMatchObject(expected);
    if (problem.objectives[0].name === "codingGain")
      expect(problem.score(genome).objectives[0]).toEqual(expected.codingGain);
  }
});
