# Iodide under natural recharge, as the paper models it: steady flow and a low water table (Brouyère 2006, section 3.5).
include: site.yaml
version: 1
title: Bovenistier, iodide under natural recharge, classical model
units: {time: d}
mesh:
  layered:
    refine: {at: [[5, 0]]}                # Pz CNS, so that the mesh is that of kcl.yaml
materials:
  chalk:
    partition: {model: constant, mobile: 0.10, immobile: 0.15, exchange: 2.3e-7 1/s}    # published, Table 3
wells:
  pump: {rate: -4.5 m3/h}                 # published: 3 to 6 m3/h; 4.5 assumed
solutes:
  iodide:
    releases:                             # its 30 L of water are neglected
      - at: [5, 0, 31]                    # assumed, as in kcl.yaml
        mass: 7.64 kg                     # published, Table 1
        duration: 6 min                   # published, Table 1
time: {end: 12 yr}                        # until the peak has passed
output:
  series: {every: 10 d}
  points: {halfway: [5, 0, 27]}
observed:
  pump.iodide:
    first_arrival: 341 d                  # published, Table 1
    peak_time: 638 d                      # published, Table 1, as doubtful
    threshold: 0.01                       # assumed
