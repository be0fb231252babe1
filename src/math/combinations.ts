export function binomial(n: number, k: number): number {
  let count = k > n ? 0 : 1;
  for (let i = 1; i <= k; i++) count = (count * (n - k + i)) / i;
  return Math.round(count);
}

/** Every set of k of the integers 0 … n − 1, each in ascending order. */
export function combinations(n: number, k: number): number[][] {
  if (k === 0) return [[]];
  const sets: number[][] = [];
  for (let last = k - 1; last < n; last++) {
    for (const rest of combinations(last, k - 1)) sets.push([...rest, last]);
  }
  return sets;
}
