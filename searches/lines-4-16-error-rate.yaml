# Lines and their labels for a receiver that does not know the channel: 4 bits in a block of 4 channel uses.
problem: { kind: grassmannian, dimension: 4, size: 16 }
link: { ebn0: 14, receivers: 2 }
