// The figures of a space-time block code, straight from their definitions.
import { abs2, add, choices, complex, gramOf, mul, total, upTo } from "../plain.js";
import { differencesOf, latticePoints } from "./points.js";

/** The component that drives each of A₁…A_N, B₁…B_N: 2s is Re xₛ, and 2s + 1 is Im xₛ. */
const driversOf = ({ A, mapping }) => mapping ?? [0, 1].flatMap((part) => A.map((_, s) => 2 * s + part));

/**
 * The three sums of (15) in Torrieri and Valenti 2010, for real matrices. Inside one of the design's groups,
 * only the part of a cross term along the identity counts.
 */
export function costTerms(design) {
  const { A, B, groups = [] } = design;
  const [all, drivers, antennas] = [[...A, ...B], driversOf(design), upTo(A[0][0].length)];
  const inner = (n, l, i, j) => total(all[n].map((row, t) => row[i] * all[l][t][j]));
  const entries = choices([antennas, antennas]);
  const norm = (entry) => total(entries.map(([i, j]) => entry(i, j) ** 2));
  const cross = (n, l, sign) => {
    const entry = (i, j) => inner(n, l, i, j) + sign * inner(l, n, i, j);
    const isInside = groups.some((group) => group.includes(drivers[n]) && group.includes(drivers[l]));
    return isInside ? total(antennas.map((i) => entry(i, i))) ** 2 / antennas.length : norm(entry);
  };
  const N = A.length;
  const pairs = choices([upTo(N), upTo(N)]);
  return [
    total(all.map((_, n) => norm((i, j) => inner(n, n, i, j) - Number(i === j)))),
    total(pairs.map(([n, l]) => (n === l ? 0 : cross(n, l, 1) + cross(N + n, N + l, 1)))),
    total(pairs.map(([n, l]) => cross(n, N + l, -1))),
  ];
}

/** G = Σ aₙAₙ + jΣ bₙBₙ for the real components Re x₁, Im x₁, Re x₂, … */
function codeword(design, components) {
  const { A, B } = design;
  const drivers = driversOf(design);
  const terms = [...A, ...B].flatMap((matrix, n) => {
    const value = components[drivers[n]];
    return value ? [{ matrix, factor: n < A.length ? [value, 0] : [0, value] }] : [];
  });
  return A[0].map((row, t) =>
    row.map((_, i) =>
      terms.reduce((sum, { matrix, factor }) => add(sum, mul(factor, complex(matrix[t][i]))), [0, 0]),
    ),
  );
}

/** The rank and determinant of ΔᴴΔ by elimination. Singular values under 10⁻⁵ of Δ's size count as zero. */
function rankAndGain(difference) {
  let gram = gramOf(difference);
  const floor = 1e-10 * total(gram.map((row, i) => row[i][0]));
  let [rank, determinant] = [0, 1];
  while (gram.length > 0) {
    const diagonal = gram.map((row, i) => row[i][0]);
    const pivot = Math.max(...diagonal);
    if (pivot <= floor) return { rank, determinant: 0 };
    const p = diagonal.indexOf(pivot);
    const top = gram[p];
    gram = gram
      .toSpliced(p, 1)
      .map((row) =>
        row
          .map((entry, j) => add(entry, mul([-row[p][0] / pivot, -row[p][1] / pivot], top[j])))
          .toSpliced(p, 1),
      );
    [rank, determinant] = [rank + 1, determinant * pivot];
  }
  return { rank, determinant };
}

/** The parts of a codeword that vary freely: each symbol, or its two components where it is not turned. */
function freeParts(design) {
  const { A, constellation = "qpsk", rotation } = design;
  return A.flatMap((_, s) => {
    const angle = ((rotation?.[s] ?? 0) * Math.PI) / 180;
    const points = latticePoints(constellation).map((point) =>
      mul(point, [Math.cos(angle), Math.sin(angle)]),
    );
    if (angle !== 0) return [{ components: [2 * s, 2 * s + 1], points }];
    return [0, 1].map((axis) => ({
      components: [2 * s + axis],
      points: points.map((point) => [point[axis]]),
    }));
  });
}

function codewordOf(design, parts, values) {
  const components = [];
  for (const [p, part] of parts.entries())
    for (const [k, component] of part.components.entries()) components[component] = values[p][k];
  return codeword(design, components);
}

/** Splits the parts wherever CᴴD + DᴴC = 0 for all the matrices C of one side and D of the other. */
function interferingGroups(design, parts) {
  const alone = upTo(2 * design.A.length).map((c) => codewordOf(design, [{ components: [c] }], [[1]]));
  const columns = upTo(alone[0][0].length);
  const entry = (C, D, i, j) =>
    C.reduce((sum, row, t) => add(sum, mul([row[i][0], -row[i][1]], D[t][j])), [0, 0]);
  const interfere = (a, b) =>
    choices([a.components, b.components, columns, columns]).some(
      ([c, d, i, j]) => abs2(add(entry(alone[c], alone[d], i, j), entry(alone[d], alone[c], i, j))) > 1e-12,
    );
  return parts.reduce((groups, part) => {
    const joined = groups.filter((group) => group.some((other) => interfere(part, other)));
    return [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), part]];
  }, []);
}

/**
 * The least rank and the least det(ΔᴴΔ) over every difference of two codewords, at a mean energy of 1 a slot.
 * `byGroups` changes only one group of interfering parts at a time. That is enough, since ΔᴴΔ is the sum of the
 * groups' own, and it brings codes of eight symbols within reach.
 */
export function diversityAndGain(design, { byGroups = false } = {}) {
  const parts = freeParts(design);
  const energy = total(
    parts.flatMap((part) =>
      part.points.map(
        (point) => total(codewordOf(design, [part], [point]).flat().map(abs2)) / part.points.length,
      ),
    ),
  );
  let [diversity, least] = [Infinity, Infinity];
  for (const group of byGroups ? interferingGroups(design, parts) : [parts]) {
    for (const values of choices(group.map(({ points }) => differencesOf(points))).slice(1)) {
      const { rank, determinant } = rankAndGain(codewordOf(design, group, values));
      [diversity, least] = [Math.min(diversity, rank), Math.min(least, determinant)];
    }
  }
  return { diversity, codingGain: least * (design.A[0].length / energy) ** design.A[0][0].length };
}
