# The densest packing of 32 points in 4 dimensions. It reaches the best known energy, 1.13317, in about a second.
problem: { kind: constellation, dimension: 4, size: 32 }
stop: { target: 1.13317, time: 60s }
