problem:
  kind: stbc
  symbols: 4 # N, complex symbols a codeword
  antennas: 4 # N_T
  slots: 4 # L
  columnWeight: 1 # w entries of ±1/√w a column, or continuous
  # weights: [1, 1, 1] # of the three terms of the cost
  # groups: symbols # components that may interfere, since they are decided together
  # minDiversity: 4
  # constellation: qpsk
  # rotation: search # or an angle in degrees

# objective: cost # or codingGain, or { name: ber, ebn0: 10, detector: ml }
