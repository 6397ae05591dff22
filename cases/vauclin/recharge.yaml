# The sand slab of Vauclin, Khanji and Vachaud (1979). By symmetry this is half of it. All values are theirs.
version: 1
title: A water table rising under a recharge strip
units: {length: m, time: h}
mesh:
  box:
    x: {from: 0, to: 3, cells: 60}
    z: {from: 0, to: 2, cells: 40}
materials:
  sand:
    conductivity: 35 cm/h
    retention:                            # θ = 0.30·40000/(40000 + s^2.9) and kr = 2.99e6/(2.99e6 + s^5), with s in cm
      model: haverkamp
      theta_r: 0
      theta_s: 0.30
      alpha: 0.025887 1/cm
      beta: 2.9
      conductivity_alpha: 0.050683 1/cm
      gamma: 5
flow:
  mode: transient
  initial: {water_table: 0.65}
  boundaries:
    strip: {where: {group: top, x: [0, 0.5]}, flux: 14.8 cm/h}
    ditch: {where: xmax, water_level: 0.65}
time: {end: 8}
output:
  fields: {at: [0, 2, 3, 4, 8]}
