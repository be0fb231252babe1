# A partition over GF(4) in 3 dimensions. Raises the product distance in the smallest subsets from the
# published 1 to 2 in under a second.
problem: { kind: multilevel, q: 4, dimension: 3 }
stop: { target: 2, time: 60s }
