# Triple-channel joint modulation (Shang, Wang and Xia 2010), whose product distance of 2 was conjectured
# to be the best. Reaches √10 in about a second.
problem: { kind: mds, channels: 3, bits: 12, diversity: 2 }
stop: { target: 3.1622, time: 60s }
