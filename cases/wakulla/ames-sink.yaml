# Ames Sink to Wakulla Spring (Florida), as the uniform conduit of Li and Liu (2014), Table 1. Its size comes from
#   suft3d dilution --length 12km --travel-time 528h --sink 0.01m3/s --spring 10m3/s
version: 1
title: A long pulse from Ames Sink, diluted a thousandfold on its way to Wakulla Spring
units: {length: m, time: h, mass: g}
conduit:
  cell_size: 50 m
  flows: {conduit: 0.01 m3/s}
  reaches:                                # alike, but for their cells: the water moves 4 m a day at the sink, and 4 km at the spring
    - length: 100 m
      cell_size: 0.5 m
      zones: &uniform
        conduit: {area: 229.08 m2, lateral_inflow: 8.325e-4 m2/s}     # a radius of 8.5392 m; no dispersion, as published
    - {length: 900 m, cell_size: 4 m, zones: *uniform}
    - {length: 11 km, zones: *uniform}
solutes:
  nitrate:
    inflow: {conduit: {steps: [[0, 10 mg/L], [60 d, 0]]}}             # assumed
time: {end: 100 d}
output:
  series: {every: 6 h}
  points: {spring: 12 km}
