# One decodability group a symbol, and a searched rotation. Reaches cost 0 and diversity 4 in about a second,
# as MDC-QO does. With ML detection, symbol by symbol, it beats the paper's (4,4,4) code at equal rate.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4, groups: symbols, rotation: search, minDiversity: 4 }
stop: { target: 0, time: 60s }
