# The least cost among codes of diversity 3 or more, without rotation. It takes some seconds.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4, minDiversity: 3 }
stop: { time: 10s }
