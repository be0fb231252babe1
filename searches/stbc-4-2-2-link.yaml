# A code of the Golden code's size, with the fewest bit errors on two receive antennas.
problem: { kind: stbc, symbols: 4, antennas: 2, slots: 2 }
link: { ebn0: 14, receivers: 2 }
validation: { at: 1.0e-4, precision: 0.03 }
