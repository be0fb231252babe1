// Links that are only a formula, so that the statistics of a comparison can be tried over many seeds.
import { Random } from "../../src/math/random.js";

const BITS = 8;
const NANOSECONDS = 100;

function poisson(mean, random) {
  if (mean > 30) return Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()));
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-mean); product *= random.uniform()) count++;
  return count;
}

/**
 * An entrant whose frame error rate is `rateAt(ebn0Db)`. Where it is paired, the share `common` of its errors
 * comes from the random numbers that it has in common with the others.
 */
export function syntheticEntrant(id, rateAt, seed, common = 0) {
  async function open({ ebn0Db, stream, pairedFrames }) {
    const own = Random.fromSeed(seed, stream, id, ebn0Db);
    const rate = Math.min(0.5, rateAt(ebn0Db));
    const batches = [];
    let [frames, errors] = [0, 0];
    function draw(count) {
      if (!pairedFrames) return poisson(count * rate, own);
      const shared = Random.fromSeed(seed, stream, batches.length);
      const found = poisson(common * count * rate, shared) + poisson((1 - common) * count * rate, own);
      batches.push(found / count);
      return found;
    }
    const interval = () => [Math.max(0, Math.sqrt(errors) - 0.98) ** 2, (Math.sqrt(errors + 1) + 0.98) ** 2];
    return {
      sampling: "plain",
      get frames() {
        return frames;
      },
      get workSeconds() {
        return (frames * NANOSECONDS) / 1e9;
      },
      async extend({ errors: wanted = Infinity, maxFrames = Infinity, workSeconds = Infinity }) {
        const most = Math.min(maxFrames, Math.ceil((workSeconds * 1e9) / NANOSECONDS));
        while (errors < wanted && frames < most) {
          const count = pairedFrames ?? Math.min(most - frames, 64 + Math.ceil(frames / 8));
          errors += draw(count);
          frames += count;
        }
      },
      estimate: () => ({
        value: errors / frames,
        variance: errors / frames ** 2,
        interval: interval().map((end) => end / frames),
        errors,
      }),
      batchRates: () => batches,
      point: () => ({ ebn0Db, fer: errors / frames }),
    };
  }
  const link = {
    bitsPerFrame: BITS,
    bitsPerChannelUse: 1,
    framesAtOnce: 1,
    nanosecondsPerFrame: NANOSECONDS,
  };
  return { id, link, open };
}

/** The level at which a falling curve has this rate, by bisection. */
export function levelOf(rateAt, rate) {
  let [low, high] = [-60, 60];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    [low, high] = rateAt(middle) > rate ? [middle, high] : [low, middle];
  }
  return low;
}
