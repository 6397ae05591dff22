# Calcium displaces sodium and then potassium from an exchanger: example 11 of the PHREEQC manual (Parkhurst and Appelo 2013).
# The column, its waters and its exchanger are the example's. The porosity and conductivity are assumed, and change nothing.
# It needs the PhreeqcRM library.
version: 1
title: Cation exchange along a column
units: {length: m, time: h, mass: g}
mesh:
  box: {z: {from: 0, to: 0.08, cells: 40}}
materials:
  sand:
    conductivity: 1 m/d
    retention: {model: saturated, theta_s: 0.3}
    dispersivity: {longitudinal: 2 mm}
flow:
  mode: steady
  boundaries:
    inlet: {where: top, flux: 0.003}      # one pore volume in 8 h
    outlet: {where: bottom, head: 1}
reactions:
  exchange: {model: phreeqc, database: exchange.dat, input: waters.pqi, initial: 1, inflow: {inlet: 0}}
time: {end: 20}
output:
  series: {every: 0.4}
