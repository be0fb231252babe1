# The Pareto front of 16 points between the GMI and the peak power.
problem: { kind: constellation, dimension: 2, size: 16 }
objective: [{ name: gmi, snr: 10 }, paprDb]
stop: { time: 3s }
