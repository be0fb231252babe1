# A code for 4 antennas that stand close together, which decodes one symbol at a time and has a cap on its peaks.
problem: { kind: stbc, symbols: 4, antennas: 4, slots: 4, groups: symbols, maxPaprDb: 4 }
link: { ebn0: 18, txCorrelation: 0.9 }
stop: { time: 10s }
