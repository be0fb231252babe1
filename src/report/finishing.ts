import type { Finishing } from "../run/search/finishing.js";
import type { Race } from "../run/search/race.js";
import { formatNumber, formatRate } from "./text.js";

function describeRace({ measure, ebn0Db, entries }: Race): string {
  const [winner] = entries;
  const rates = entries.map(({ value, interval }) =>
    value > 0 ? formatRate(value) : `< ${formatRate(interval[1])}`,
  );
  const outcome =
    winner.predictedRank === 1
      ? "None was clearly better than the first, which stays the winner"
      : `Number ${winner.predictedRank} was clearly better than the first, and is the winner`;
  return `The ${entries.length} best by prediction were simulated at Eb/N0 = ${formatNumber(ebn0Db, 4)} dB. ${outcome} (${measure.toUpperCase()} ${rates[0]}, against ${rates.slice(1).join(", ")}).`;
}

/** What was done to a winner after the search, in sentences. */
export function finishingRemarks({ race, simplified = [] }: Finishing = {}): string[] {
  return [...(race ? [describeRace(race)] : []), ...simplified];
}
