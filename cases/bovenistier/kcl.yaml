# KCl through 8.5 m of unsaturated chalk under forced recharge, with the classical model (Brouyère 2006, section 3.4).
include: site.yaml
version: 1
title: Bovenistier, KCl under forced recharge, classical model
materials:
  chalk:
    partition: {model: constant, mobile: 0.01, immobile: 0.08, exchange: 2.3e-7 1/s}    # published, Table 3
wells:
  pump: {rate: -6.48 m3/h}                # published, Table 1
  injection:                              # Pz CNS, a source at one node as published
    at: [$cns_distance, 0, 31]            # inferred; 2 m into the chalk assumed
    rate: $forced_recharge                # inferred: one of the two published values
solutes:
  chloride:                               # counted as KCl
    releases: [{well: injection, mass: 100 kg, duration: 1 h}]      # published
time: {end: 72 h}                         # published
output:
  series: {every: 0.25 h}
  fields: {at: [0, 2, 6, 12, 24, 72]}
  points: {halfway: [$cns_distance, 0, 27]}
observed:
  pump.chloride:
    first_arrival: 5.25 h                 # published, Table 1
    peak_time: 11.5 h                     # published, Table 1
    threshold: $chloride_threshold        # inferred
    feature_error: 0.15                   # assumed
