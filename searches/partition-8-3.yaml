# A partition over GF(8) in 3 dimensions. Raises the product distance in the smallest subsets from the
# published 1 to 4 in under a second.
problem: { kind: multilevel, q: 8, dimension: 3 }
stop: { target: 4, time: 60s }
