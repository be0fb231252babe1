# Quaternary-channel joint modulation, published with a product distance of 2. Reaches √10 in about a second.
problem: { kind: mds, channels: 4, bits: 8, diversity: 3 }
stop: { target: 3.1622, time: 60s }
