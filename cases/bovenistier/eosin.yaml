# Eosin Y between the wells of naphthionate.yaml, at a fifth of its pumping rate.
include: naphthionate.yaml
version: 1
title: Bovenistier, eosin Y in the saturated chalk
wells:
  pump: {rate: -1.2 m3/h}                 # published, Table 1
  injection:
    rate:                                 # published: 10 L in 113 s, then 127 L in 1040 s
      steps: [[0, 0.08850 L/s], [113 s, 0.1221 L/s], [1153 s, 0]]
solutes:
  naphthionate: null
  eosin:
    releases: [{well: injection, mass: 5.3 g, duration: 113 s}]     # published, Table 1
time: {end: 12 h}
output:
  series: {every: 5 min}
observed:
  pump.naphthionate: null
  pump.eosin:
    first_arrival: 0.58 h                 # published, Table 1
    peak_time: 1.42 h                     # published, Table 1
    threshold: $dye_threshold             # inferred
    feature_error: 0.15                   # assumed
