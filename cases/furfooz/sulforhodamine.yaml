# Sulforhodamine B through the Furfooz karst (Belgium). All values are from Table 2 of Tinet et al. (2019).
# The inlet is OM-MADE's: 200 g in the main zone's water over 360 s, held as a fixed concentration. budget.csv shows what that lets in.
version: 1
title: Furfooz, tracer test 3
units: {length: m, time: h, mass: g}
conduit:
  cell_size: 1 m
  flows: {main: 3.7 L/s, side: 2 L/s, pool: 0}
  reaches:
    - length: 210 m
      zones:
        main: {area: 0.217, dispersion: 0.014 m2/s, decay: 1.25e-4 1/s}
        side: {area: 0.116, dispersion: 0.009 m2/s, decay: 1.25e-4 1/s}
        pool: {area: 0.063, dispersion: 6e-10 m2/s}
      exchange: [[main, side, 1e-2 m2/s], [main, pool, 2.2e-5 m2/s], [side, pool, 2.2e-5 m2/s]]
    - length: 570 m
      zones:
        main: {area: 1.9, dispersion: 0.015 m2/s, decay: 9.4e-7 1/s}
        side: {area: 2.88, dispersion: 0.007 m2/s, decay: 4e-8 1/s}
        pool: {area: 4, dispersion: 6e-10 m2/s, decay: 2e-7 1/s}
      exchange: [[main, side, 1e-7 m2/s], [main, pool, 9.8e-6 m2/s], [side, pool, 8.5e-7 m2/s]]
solutes:
  dye:
    fixed: {main: {steps: [[0, 150150 ppb], [360 s, 0]]}, side: 0, pool: 0}
time: {end: 600 h}
output:
  series: {every: 0.1 h}
  fields: {at: [2, 24, 80, 220]}
  points: {tqf: 150 m, gds: 770 m}        # the two fluorometers
