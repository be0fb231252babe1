# The same code by a union bound on the frame error rate, which also weighs the distance spectrum,
# under a cap on the peak power. It runs for twenty seconds.
problem: { kind: trellis, states: 4, rate: 2.5, points: free, maxPaprDb: 2 }
objective: { name: unionBound, ebn0: 16 }
stop: { time: 20s }
