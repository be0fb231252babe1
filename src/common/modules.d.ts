// The published types cover only the package's index, which loads every generator and node:crypto.
declare module "seedrandom/lib/tychei.js" {
  import type seedrandom from "seedrandom";

  export default function tychei(
    seed: string,
    options: { state: true | seedrandom.State.Tychei },
  ): seedrandom.StatefulPRNG<seedrandom.State.Tychei>;
}

// The package's `exports` hide its own types.
declare module "cephes" {
  const cephes: {
    compiled: Promise<void>;
    /** The inverse of the regularised incomplete beta function. */
    incbi(a: number, b: number, probability: number): number;
    /** The inverse of the upper regularised incomplete gamma function. */
    igami(a: number, probability: number): number;
  };
  export default cephes;
}
