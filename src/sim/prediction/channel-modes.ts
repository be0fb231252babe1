import { range } from "../../math/arrays.js";
import type { Complex } from "../../math/complex.js";
import { hermitianEigenpairs } from "../../math/eigenvectors.js";
import { adjoint, type Matrix, product, tabulate } from "../../math/matrix.js";
import type { ChannelModel } from "../channels/model.js";

/**
 * A Gaussian channel after a unitary mixing of the receive antennas, which changes no error rate. Its columns
 * are then independent: column r has the mean `mean[·][r]`, and `powers[r]` times the transmit correlation
 * as its covariance.
 */
export interface ReceiveModes {
  readonly powers: readonly number[];
  readonly mean: Matrix;
}

export function receiveModes({ receive, receivers, mean, scatter }: ChannelModel): ReceiveModes {
  const pairs = hermitianEigenpairs(receive);
  // Row r of this is eigenvector r, so its adjoint has the conjugates of the eigenvectors as columns.
  const mixing = adjoint(tabulate(receivers, receivers, (r, i): Complex => pairs[r].vector[i]));
  return {
    powers: range(receivers).map((r) => scatter * Math.max(0, pairs[r].value)),
    mean: product(mean, mixing),
  };
}
