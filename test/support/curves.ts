/** A made-up curve of one bit a frame, from its error rate at each Eb/N0. Each interval is the rate ± `width` of it. */
export function curveOf(design, rates, width = 0.1) {
  const frames = 1e6;
  const points = Object.entries(rates).map(([ebn0, rate]) => {
    const interval = rate === 0 ? [0, 3 / frames] : [rate * (1 - width), rate * (1 + width)];
    const errors = Math.round(rate * frames);
    return {
      ...{ ebn0Db: Number(ebn0), snrDb: Number(ebn0) + 3, frames, frameErrors: errors, bitErrors: errors },
      ...{ ber: rate, fer: rate, berInterval: interval, ferInterval: interval },
    };
  });
  const link = {
    modulation: "qpsk",
    channel: "rayleigh",
    detector: "ml",
    receivers: 1,
    bitsPerChannelUse: 2,
  };
  return { design, link, points, skipped: [] };
}
