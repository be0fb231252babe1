# The joint search of A and the labelling of 16-QAM, for twenty seconds.
problem: { kind: mds, channels: 4, bits: 8, diversity: 3, labels: search }
stop: { time: 20s }
