# Points anywhere in R⁴, for 4 states at 2.5 bit/s/Hz. Passes the published 2.29, and 2.5, in a few seconds.
problem: { kind: trellis, states: 4, rate: 2.5, points: free }
stop: { target: 2.5, time: 60s }
