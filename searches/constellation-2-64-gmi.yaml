# 64 points and their labels for an outer code of rate 1/2, by the GMI. They gain about 0.5 dB over Gray QAM.
problem: { kind: constellation, dimension: 2, size: 64 }
link: { snr: 9, channel: awgn }
objective: gmi
stop: { time: 3s }
