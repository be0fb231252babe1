# The three-antenna code of Torrieri and Valenti 2010, with entries 0 and ±1/√2.
# Reaches their cost of 12 in under a second.
problem: { kind: stbc, symbols: 4, antennas: 3, slots: 4, columnWeight: 2 }
stop: { target: 12, time: 60s }
