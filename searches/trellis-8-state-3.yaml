# Grid points and labels for 8 states at 3 bit/s/Hz. Reaches the published 2.29 in a few seconds.
problem: { kind: trellis, states: 8, rate: 3, points: grid }
stop: { target: 2.285, time: 60s }
