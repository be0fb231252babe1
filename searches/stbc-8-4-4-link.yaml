# Two symbols a time slot from 4 antennas to 2, with the fewest bit errors.
problem: { kind: stbc, symbols: 8, antennas: 4, slots: 4 }
link: { ebn0: 9, receivers: 2 }
stop: { time: 30s }
validation: { at: 1.0e-4, precision: 0.05, maxWork: 60 }
