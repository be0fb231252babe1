# A partition over GF(8) in 2 dimensions. Raises the product distance in the smallest subsets from the
# published 1 to 2 in under a second.
problem: { kind: multilevel, q: 8, dimension: 2 }
stop: { target: 2, time: 60s }
