# Grid points and labels for 4 states at 3 bit/s/Hz, published with a coding gain distance of 1.60.
# Reaches 1.684 in a few seconds.
problem: { kind: trellis, states: 4, rate: 3, points: grid }
stop: { target: 1.684, time: 60s }
