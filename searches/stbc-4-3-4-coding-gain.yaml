# The largest least determinant among three-antenna codes that can be decided symbol by symbol.
# It settles in a few seconds.
problem: { kind: stbc, symbols: 4, antennas: 3, slots: 4, groups: symbols, rotation: search }
objective: codingGain
stop: { stagnation: 10, time: 60s }
