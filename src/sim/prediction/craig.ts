import { range } from "../../math/arrays.js";

/**
 * Craig's form of the Gaussian tail, Q(√(2x)) = (1/π) ∫ exp(−x/sin²θ) dθ from 0 to π/2, by the midpoint rule:
 * Q(√(2x)) ≈ Σ weight · exp(−rate · x). Averaged over Rayleigh fading at high SNR, three nodes are exact up to
 * a diversity of 5.
 */
export const CRAIG_NODES: readonly { readonly weight: number; readonly rate: number }[] = range(3).map(
  (node) => ({
    weight: 1 / 6,
    rate: 1 / Math.sin(((node + 0.5) * Math.PI) / 6) ** 2,
  }),
);
