# The algorithm and the exact settings of Torrieri and Valenti 2010, section IV: one population, a million
# generations. It takes a few seconds, and ends at the paper's cost of 12 for some seeds and above it for others.
problem: { kind: stbc, symbols: 4, antennas: 3, slots: 4, columnWeight: 2, weights: [1, 1, 1] }
engine:
  preset: published
  islands: 1
  population: 400
  selection: preferred
  crossover: mask # with probability 1/N_G for each gene
  mutation: reset # likewise
  mutants: 2
  replacement: normal
  cullingProbability: 0.01
stop: { generations: 1000000 }
