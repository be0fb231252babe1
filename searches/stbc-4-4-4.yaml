# The four-antenna code of Torrieri and Valenti 2010. Reaches their cost of 32 in under a second.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4, columnWeight: 1 }
stop: { target: 32, time: 60s }
