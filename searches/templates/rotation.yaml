problem:
  kind: rotation
  dimension: 3
  constellation: pam4
  # entries: real # or complex, which is the default for a complex constellation

# objective: productDistance # or { name: unionBound, snr: 20, channel: rayleigh }
