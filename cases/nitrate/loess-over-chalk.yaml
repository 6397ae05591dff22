# 32 years of daily weather through 13 m of loess over 20 m of chalk, with nitrate in the rain.
# Put your own weather.csv beside this deck, with the columns time (dates), rr and et (mm/d).
# The materials' hydraulics and the chalk's partition are from Brouyère (2006). Every other value is assumed.
version: 1
title: Nitrate through loess and chalk
units: {length: m, time: d, mass: g}
mesh:
  box:
    z:
      - {from: 0, to: 20, cells: 80}
      - {from: 20, to: 33, cells: 80, growth: 0.96}
materials:
  chalk:
    preset: hesbaye-chalk
    dispersivity: {longitudinal: 1 m}
    partition: {model: dynamic, ratio: 0.02, exchange: 9e-8 1/s}
  loess:
    where: {z: [20, 33]}
    preset: hesbaye-loess
    dispersivity: {longitudinal: 0.1 m}
flow:
  mode: transient
  initial: steady
  boundaries:
    surface:
      where: top
      atmosphere:
        rain: {file: weather.csv, column: rr, unit: mm/d, before: 300 mm/yr}
        evaporation: {file: weather.csv, column: et, unit: mm/d, before: 0}
        max_ponding: 5 mm
    water_table: {where: bottom, pressure_head: 0}
solutes:
  nitrate:
    diffusion: 1e-9 m2/s
    inflow: {surface: 25 mg/L}
time: {start: 1990-01-01, end: 2022-01-01}
output:
  series: {every: 30 d}
  points: {loess: [27], chalk: [10]}
