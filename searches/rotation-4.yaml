# A real rotation of 2-PAM in 4 dimensions. Reaches the algebraic product distance, 0.0371, in under a second.
problem: { kind: rotation, dimension: 4, constellation: pam2 }
stop: { target: 0.0371, time: 60s }
