# Columns anywhere on the unit sphere, with a gradient local search. Reaches a cost of 120, below the
# paper's 128, in about a second. The diversity stays 2.
problem: { kind: stbc, symbols: 8, antennas: 5, slots: 8, columnWeight: continuous }
stop: { target: 120, time: 60s }
