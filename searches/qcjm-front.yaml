# The Pareto front of product distance (for fading) against Euclidean distance (for AWGN), in ten seconds.
problem: { kind: mds, channels: 4, bits: 8, diversity: 3 }
objective: [productDistance, euclideanDistance]
stop: { time: 10s }
