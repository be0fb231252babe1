# 16 points and their labels for the least bit error rate without an outer code.
problem: { kind: constellation, dimension: 2, size: 16 }
link: { ebn0: 12, channel: awgn }
stop: { time: 3s }
