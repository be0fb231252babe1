// How often the 95% interval of the BER covers the closed form, with the stopping rule that users get.
import { BUILT_IN } from "../../dist/codes/contract/registry.js";
import { withContext } from "../../dist/run/context.js";
import { prepareLink, simulateCurve } from "../../dist/run/simulation/curves.js";
import { seeds, show } from "./kit.mjs";

/** Gray QPSK over two branches of Nakagami-m fading, by Craig's form of the Gaussian tail. */
function closedForm(ebn0, m) {
  const terms = seeds(2000).map(
    (i) => (1 + 10 ** (ebn0 / 10) / 2 / (m * Math.sin(((i - 0.5) * Math.PI) / 4000) ** 2)) ** (-2 * m),
  );
  return terms.reduce((a, b) => a + b) / 4000;
}

const rows = await withContext({}, false, async (context) => {
  const table = [];
  for (const [m, ebn0, errors] of [
    [1, 10, 200],
    [1, 20, 200],
    [1, 25, 20],
    [0.5, 20, 200],
  ]) {
    const subject = prepareLink(
      { label: "", ...BUILT_IN.catalogEntry("alamouti") },
      { channel: m === 1 ? "rayleigh" : `nakagami:${m}` },
      BUILT_IN,
    );
    const truth = closedForm(ebn0, m);
    let covered = 0;
    for (const seed of seeds(200)) {
      const { points } = await simulateCurve(context, subject, {
        axis: "ebn0",
        levels: [ebn0],
        errors,
        workSeconds: 10,
        seed,
        stream: "simulation",
      });
      covered += Number(points[0].berInterval[0] <= truth && truth <= points[0].berInterval[1]);
    }
    table.push([m, ebn0, errors, truth.toExponential(3), `${covered / 2}%`]);
  }
  return table;
});
show("Coverage over 200 seeds, Alamouti QPSK", ["m", "Eb/N0 dB", "errors", "closed form", "covered"], rows);
