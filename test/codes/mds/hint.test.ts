import { expect, test } from "vitest";
import { codebookOf, constellationOf, shapeOf } from "../../../src/codes/mds/design.js";
import { Detector } from "../../../src/codes/mds/link/detector.js";
import { Random } from "../../../src/math/random.js";
import { createBurst } from "../../../src/sim/channels/channel.js";
import { reference, upTo } from "../../support/plain.js";

const padded = {
  channels: 3,
  bits: 5,
  diversity: 2,
  constellation: "psk8",
  A: ["100", "010", "001", "110", "011"],
};
const overrated = {
  ...reference("qcjm-alpha"),
  A: upTo(8).map((row) => (row % 2 ? "00000000" : "10001000")),
};

test.each([
  ["TCJM", reference("tcjm-beta")],
  ["QCJM", reference("qcjm-alpha")],
  ["a padded code", padded],
  ["a code without its stated diversity", overrated],
])("ML on %s decides as the exhaustive search does, whatever the hint, ties included", (_, design) => {
  const codebook = codebookOf(design);
  const [re, im] = [0, 1].map((axis) =>
    Float32Array.from(constellationOf(design).points, (point) => point[axis]),
  );
  const detector = new Detector(shapeOf(design), codebook, { re, im });
  const random = Random.fromSeed(2);
  const burst = createBurst(design.channels);
  const { gains, received } = burst;
  for (const trial of upTo(1500)) {
    const word = random.below(2 ** design.bits);
    const noise = [0, 0.02, 0.06, 0.2, 1][trial % 5];
    for (const i of upTo(design.channels)) {
      // A channel that is off leaves exact ties.
      const scale = random.below(6) === 0 ? 0 : Math.SQRT1_2;
      [gains.re[i], gains.im[i]] = [scale * random.normal(), scale * random.normal()];
      const label = codebook[i][word];
      received.re[i] = gains.re[i] * re[label] - gains.im[i] * im[label] + noise * random.normal();
      received.im[i] = gains.re[i] * im[label] + gains.im[i] * re[label] + noise * random.normal();
    }
    const exhaustive = detector.select(burst, 0, 0);
    for (const hint of [word, word ^ 1]) expect(detector.mostLikely(burst, 0, hint)).toBe(exhaustive);
  }
});
