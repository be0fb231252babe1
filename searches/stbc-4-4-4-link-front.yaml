# The trade between bit errors and the cost of decoding: the best code for each size of the largest group.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4 }
link: { ebn0: 14 }
objective: [errorRate, largestGroup]
stop: { time: 10s }
