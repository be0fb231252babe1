# A plug-in family at work: 8 points on two rings, as far apart as their energy allows.
# The best is the star constellation, whose least distance is 2/√(3 + √3) = 0.9194.
plugin: ./apsk.mjs
problem: { kind: apsk, rings: [4, 4] }
stop: { target: 0.919, time: 60s }
