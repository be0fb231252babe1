# A plug-in at work: the rate-1/2 convolutional code of memory 6 with the best free distance.
# Reaches the known value, 10, in under a second.
plugin: ./convolutional.mjs
problem: { kind: convolutional, outputs: 2, memory: 6 }
stop: { target: 10, time: 60s }
