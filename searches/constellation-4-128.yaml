# A packing of 128 points in 4 dimensions with less energy than the table's cut of a lattice, which has 2.386.
problem: { kind: constellation, dimension: 4, size: 128 }
stop: { target: 2.36, time: 2m }
