# The deck of the checkpoint and the fields beside it, which two ranks wrote. None of these files may change. Every value is assumed.
version: 1
units: {time: d}
mesh: {box: {x: {from: 0, to: 48, cells: 24}, y: {from: 0, to: 4, cells: 2}, z: {from: 0, to: 4, cells: 4}}}
materials:
  loam:
    preset: loam
    specific_storage: 1e-4
    bulk_density: 1500
    dispersivity: {longitudinal: 1, transverse: 0.1}
    partition: {model: fraction, ratio: 0.3, exchange: 0.1}
fractures:
  joint: {plane: {z: 1}, aperture: 0.001, conductivity: 500, retention: {model: saturated, theta_s: 1}, dispersivity: {longitudinal: 1}}
pipes:
  drain: {path: [[2, 0, 0], [48, 0, 0]], diameter: 0.05, leakance: 0.1, dispersivity: {longitudinal: 1}}
flow:
  mode: transient
  initial: {water_table: 2.5}
  boundaries:
    surface: {where: top, atmosphere: {rain: {steps: [[0, 0.02], [2, 0]]}, evaporation: 0.002, max_ponding: 0.01}}
    river: {where: xmax, water_level: 2.5}
    spring: {where: drain.end, head: 2.4}
wells: {pump: {at: [44, 2], screen: [0, 2], rate: -0.2, radius: 0.05}}
solutes:
  salt: {inflow: {surface: 1}, decay: 0.1, diffusion: 1e-4, sorption: {loam: {model: langmuir, capacity: 1e-4, affinity: 1}}}
  dye: {releases: [{at: [24, 2, 1], mass: 1, start: 0.25}]}
time: {end: 4}
solver: {max_step: 0.02}
output: {series: {every: 0.25}, fields: {every: 1}, points: {p: [26, 2, 1], q: [4, 2, 3]}}
