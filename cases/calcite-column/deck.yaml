# Water with carbon dioxide dissolves the calcite of a column. It needs the PhreeqcRM library. Every value is assumed.
version: 1
title: Calcite dissolving along a column
units: {length: m, time: d, mass: g}
mesh:
  box: {z: {from: 0, to: 1, cells: 50}}
materials:
  sand:
    conductivity: 1 m/d
    retention: {model: saturated, theta_s: 0.3}
    dispersivity: {longitudinal: 2 cm}
flow:
  mode: steady
  boundaries:
    inlet: {where: top, flux: 0.3 m/d}
    outlet: {where: bottom, head: 2}
reactions:
  carbonate: {model: phreeqc, database: calcite.dat, input: waters.pqi, initial: 1, inflow: {inlet: 2}}
time: {end: 3}
output:
  points: {upper: [0.9], lower: [0.1]}
