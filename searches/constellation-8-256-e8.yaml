# The cut of 256 points from the lattice E8 with the least energy.
problem: { kind: constellation, dimension: 8, size: 256, points: E8 }
stop: { time: 5s }
