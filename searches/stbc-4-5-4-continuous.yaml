# Five antennas in four slots, with a continuous alphabet. Reaches a cost of 60 in under a second.
problem: { kind: stbc, symbols: 4, antennas: 5, slots: 4, columnWeight: continuous }
stop: { target: 60, time: 60s }
