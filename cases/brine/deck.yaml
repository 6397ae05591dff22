# Brine leaks from a lagoon, and sinks across a gentle regional flow. It is no real site: every value is assumed.
version: 1
title: A brine that sinks through an aquifer
units: {length: m, time: d, mass: kg}
mesh: {box: {x: {from: 0, to: 120, cells: 80}, z: {from: 0, to: 20, cells: 40}}}
materials:
  sand:
    conductivity: [5, 5, 2.5]
    retention: {model: saturated, theta_s: 0.3}
    dispersivity: {longitudinal: 1, transverse: 0.1}
flow:
  mode: transient
  initial: steady
  boundaries:
    west: {where: xmin, head: 20.6}
    east: {where: xmax, head: 20}
    lagoon: {where: {group: top, x: [15, 30]}, flux: 5 mm/d}
solutes:
  salt: {density_slope: 0.714, diffusion: 1e-9 m2/s, inflow: {lagoon: 100 g/L}}
time: {end: 2 yr}
output:
  fields: {at: [180, 1 yr, 2 yr]}
  points: {shallow: [60, 17], deep: [60, 3]}
