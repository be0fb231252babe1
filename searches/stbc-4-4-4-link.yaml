# A code that sends 4 symbols from 4 antennas in 4 time slots, with the fewest bit errors on one receive antenna.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4 }
link: { ebn0: 14, receivers: 1, channel: rayleigh }
validation: { at: 1.0e-4, precision: 0.05 }
