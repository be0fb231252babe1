# A real rotation of 4-PAM in 3 dimensions. Reaches the algebraic product distance, 0.1428, in under a second.
problem: { kind: rotation, dimension: 3, constellation: pam4 }
stop: { target: 0.1428, time: 60s }
