# A real rotation of 4-PAM in 2 dimensions. Reaches the algebraic product distance, 0.4472, in under a second.
problem: { kind: rotation, dimension: 2, constellation: pam4 }
stop: { target: 0.4472, time: 60s }
