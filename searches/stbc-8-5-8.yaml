# The five-antenna code of Torrieri and Valenti 2010. Reaches their cost of 128 in under a second.
problem: { kind: stbc, symbols: 8, antennas: 5, slots: 8, columnWeight: 1 }
stop: { target: 128, time: 60s }
