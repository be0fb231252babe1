import { expect, test } from "vitest";
import { componentMatrices, symbolConstellations } from "../../../src/codes/stbc/design.js";
import { repeated } from "../../../src/codes/stbc/repeat.js";
import { reference } from "../../support/plain.js";

const rounded = (matrices) => matrices.flat(3).map((value) => Math.round(1e9 * value) + 0);
const matricesOf = (design) => componentMatrices(design, symbolConstellations(design));

test("each codeword of a repeated code has the code's own matrices and angles, in slots of its own", () => {
  const code = { ...reference("golden"), mapping: [3, 0, 6, 1, 7, 2, 5, 4], rotation: [0, 10, 20, 30] };
  const twice = repeated(code, 2);
  const silence = matricesOf(code)[0].map((row) => row.map(() => [0, 0]));
  const expected = [
    ...matricesOf(code).map((matrix) => [...matrix, ...silence]),
    ...matricesOf(code).map((matrix) => [...silence, ...matrix]),
  ];
  expect(rounded(matricesOf(twice))).toEqual(rounded(expected));
  expect(twice.rotation).toEqual([0, 10, 20, 30, 0, 10, 20, 30]);
  expect(repeated(code, 9)).toBeUndefined();
});
