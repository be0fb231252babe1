# A codebook for four antennas with six bits of feedback: 64 lines of the least coherence.
problem: { kind: grassmannian, dimension: 4, size: 64 }
stop: { time: 15s }
