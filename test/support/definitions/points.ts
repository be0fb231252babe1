import { upTo } from "../plain.js";

/** Amplitudes one apart, by label, in reflected Gray order from the most negative. */
function grayAxis(size) {
  const amplitudes = [];
  for (const place of upTo(size)) amplitudes[place ^ (place >> 1)] = place - (size - 1) / 2;
  return amplitudes;
}

/** PAM or square QAM with a least distance of 1, as [re, im] by label. The in-phase bits come first. */
export function latticePoints(name) {
  const [, shape, size] = ({ bpsk: "pam2", qpsk: "qam4" }[name] ?? name).match(/^(pam|qam)(\d+)$/);
  if (shape === "pam") return grayAxis(Number(size)).map((re) => [re, 0]);
  const axis = grayAxis(Math.sqrt(size));
  return axis.flatMap((re) => axis.map((im) => [re, im]));
}

/** Each difference of two of the points once, with zero first. */
export function differencesOf(points) {
  const all = points.flatMap((a) => points.map((b) => a.map((value, i) => value - b[i])));
  return [
    ...new Map(
      all.map((difference) => [difference.map((x) => Math.round(x * 1e9)).join(), difference]),
    ).values(),
  ];
}
