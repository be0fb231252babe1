import { improveLabels } from "../labels.js";
import { type Lines, sizeOf } from "../lines.js";
import { type BlockFading, labelBits, pairGain } from "../union-bound.js";
import type { Aim } from "./aim.js";
import { type Loaded, loadLines, unloadLines } from "./kernel.js";

const REMEMBERED_MOVES = 8;
/** Lengths of the gradient of the bound's logarithm, for one line, at which descents end. */
const FLAT = { rough: 1e-3, fine: 1e-5, final: 1e-11 };
const ROUNDING = 1e-14;
const MOST_ROUNDS = 4;
/** A rough descent ends less than this share above a fine one. */
const ROUGH_MARGIN = 2e-3;

/** The union bound of ../union-bound.ts, by the kernel. For the BER, descents take turns with swaps of labels. */
export function errorRateAim(link: BlockFading): Aim {
  // Every pair has a force here, in double precision, and a series with a term for each receiver.
  const cost = 4 + link.receivers / 2;

  function load(lines: Lines): Loaded {
    const loaded = loadLines(lines, "double", REMEMBERED_MOVES);
    const size = sizeOf(lines);
    loaded.kernel.setLink(link.receivers, pairGain(lines.dimension, link.snr));
    if (link.measure === "ber") loaded.kernel.setPairs(0, 2 / (size * labelBits(size)));
    else loaded.kernel.setPairs(2 / size, 0);
    return loaded;
  }

  function descend(lines: Lines, flat: number, budget: number): number {
    const loaded = load(lines);
    const size = sizeOf(lines);
    loaded.kernel.forgetCurvature((0.02 * size) / link.receivers);
    const used = loaded.kernel.descendOnBound(
      Math.max(2, Math.floor(budget / cost)),
      flat / Math.sqrt(size),
      ROUNDING,
    );
    lines.parts.set(unloadLines(loaded, lines.dimension).parts);
    return Math.ceil(cost * used);
  }

  const of = (lines: Lines): number => Math.exp(load(lines).kernel.giveBoundGradient());

  return {
    of,
    gradient(lines, slope) {
      const { kernel, exchange } = load(lines);
      const value = Math.exp(kernel.giveBoundGradient());
      slope.set(exchange.map((part) => part * value));
      return value;
    },
    improve(lines, _random, budget, toBeat = Infinity) {
      let used = descend(lines, FLAT.rough, budget / 2);
      for (let round = 0; link.measure === "ber" && round < MOST_ROUNDS && used < budget; round++) {
        used += 10 * cost;
        if (improveLabels(lines, link) === 0) break;
        used += descend(lines, FLAT.rough, (budget - used) / 2);
      }
      if (of(lines) < toBeat * (1 + ROUGH_MARGIN)) used += descend(lines, FLAT.fine, budget - used);
      return Math.ceil(used);
    },
    finish(lines, budget) {
      descend(lines, FLAT.final, budget);
      return [];
    },
  };
}
