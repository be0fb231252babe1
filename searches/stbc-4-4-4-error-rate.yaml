# The simulated bit error rate itself as the objective, with ML detection. Every design meets the same fades
# and noise, and validation draws fresh ones. It passes the paper's (4,4,4) code within ten seconds.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4 }
objective: { name: ber, ebn0: 10, detector: ml, frames: 20000 }
stop: { time: 10s }
