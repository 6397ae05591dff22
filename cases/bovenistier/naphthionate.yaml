# Naphthionate in the saturated chalk, as a slug and a flush (Brouyère 2006, section 3.3).
include: aquifer.yaml
version: 1
title: Bovenistier, naphthionate in the saturated chalk
flow:
  mode: transient
  initial: steady
wells:
  pump: {rate: -6 m3/h}                   # published, Table 1
  injection:                              # Pz CS
    at: [$cs_distance, 0]                 # inferred
    screen: [$cs_screen_foot, $cs_screen_top]       # inferred
    radius: 0.025 m                       # assumed
    rate:                                 # published: 10 L in 131 s, then 132 L in 776 s
      before: 0
      steps: [[0, 0.07634 L/s], [131 s, 0.1701 L/s], [907 s, 0]]
solutes:
  naphthionate:
    releases: [{well: injection, mass: 5.1 g, duration: 131 s}]     # published, Table 1
time: {end: 4 h}
output:
  series: {every: 2 min}
observed:
  pump.naphthionate:
    first_arrival: 0.25 h                 # published, Table 1
    peak_time: 0.5 h                      # published, Table 1
    threshold: $dye_threshold             # inferred
    feature_error: 0.15                   # assumed
