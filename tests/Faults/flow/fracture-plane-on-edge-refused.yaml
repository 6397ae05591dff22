# A half-block symmetry model, whose fissure is a plane on the mesh's edge.
version: 1
title: Summer storm, explicit fissure
units: {length: m, time: d, mass: g}
mesh:
  box: {x: {from: 0, to: 0.5, cells: 12, growth: 1.6}, z: {from: 0, to: 25, cells: 125}}
materials:
  matrix:
    conductivity: 1e-8 m/s
    retention: {model: van-genuchten, theta_r: 0, theta_s: 0.35, alpha: 0.02, n: 2}
    specific_storage: 1e-6
fractures:
  fissure:
    plane: {x: 0}
    aperture: 0.5 mm
    retention: {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 10, n: 3}
flow:
  mode: transient
  initial: {water_table: 5}
  boundaries:
    surface: {where: top, atmosphere: {rain: {steps: [[0, 20 mm/h], [3 h, 0]]}}}
time: {end: 3}
output:
  series: {every: 1 h}
  fields: {at: [0.125, 1]}
  points: {bh: [0, 1], m: [0.45, 15], f: [0,15]}
