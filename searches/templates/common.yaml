engine:
  preset: memetic # or published
  # islands: 8
  # migration: { topology: ring, emigrants: 1 }
# The first rule that is met ends the run. Without any, it ends when it stops finding better designs.
stop:
  time: 10s
  # target: 0 # a value of the first objective
  # generations: 1000
# start: [design.json] # designs to begin from, beside the random ones
# validation: { ebn0: "0:5:20", errors: 2000 }
seed: 1
