# Iodide under natural recharge, as the paper models it: steady flow and a low water table (Brouyère 2006, section 3.5).
include: site.yaml
version: 1
title: Bovenistier, iodide under natural recharge, classical model
units: {time: d}
mesh:
  layered:
    refine: {size: 1, growth: 1.7, at: [[$cns_distance, 0]]}        # Pz CNS
    layers: {chalk: {cells: 24}}          # on the paper's 1 m layers the first arrival is early
materials:
  chalk:
    partition: {model: constant, mobile: 0.10, immobile: 0.15, exchange: 2.3e-7 1/s}    # published, Table 3
wells:
  pump: {rate: -4.5 m3/h}                 # published: 3 to 6 m3/h; 4.5 assumed
solutes:
  iodide:
    releases:                             # its 30 L of water are neglected
      - at: [$cns_distance, 0, 31]        # inferred, as in kcl.yaml
        mass: 7.64 kg                     # published, Table 1
        duration: 6 min                   # published, Table 1
time: {end: 12 yr}                        # until the peak has passed
solver: {max_step: 10 d}                  # steps of uneven length leave ripples of 1 to 2 % at the pump
output:
  series: {every: 10 d}
  points: {halfway: [$cns_distance, 0, 27]}
observed:
  pump.iodide:
    first_arrival: 341 d                  # published, Table 1
    peak_time: 638 d                      # published, Table 1, as doubtful
    threshold: $iodide_threshold          # inferred
    feature_error: 0.5                    # assumed: the water table rose, and this model holds it still
