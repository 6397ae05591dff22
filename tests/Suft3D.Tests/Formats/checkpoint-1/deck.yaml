# The deck of the checkpoint beside it. It uses every kind of saved state. Neither file may change.
version: 1
units: {time: d}
mesh: {box: {x: {from: 0, to: 4, cells: 2}, y: {from: 0, to: 4, cells: 2}, z: {from: 0, to: 3, cells: 12}}}
materials:
  loam:
    preset: loam
    specific_storage: 1e-4
    bulk_density: 1500
    dispersivity: {longitudinal: 0.2, transverse: 0.02}
    partition: {model: constant, mobile: 0.1, immobile: 0.05, exchange: 0.1}
  chalk: {where: {z: [0, 1.5]}, preset: hesbaye-chalk, partition: {model: dynamic, ratio: 0.02, exchange: 0.01}}
flow:
  mode: transient
  initial: {water_table: 1}
  boundaries:
    surface: {where: top, atmosphere: {rain: {steps: [[0, 0.5], [1, 0]]}, evaporation: 0.005, max_ponding: 0.01}}
    river: {where: xmax, water_level: 1}
wells: {pump: {at: [2, 2], screen: [0, 2], rate: -0.5, radius: 0.05}}
solutes:
  salt: {inflow: {surface: 1}, decay: 0.1, sorption: {loam: {model: langmuir, capacity: 1e-4, affinity: 1}}}
  dye: {releases: [{at: [2, 2, 2.75], mass: 1, start: 0.25}, {at: [2, 2, 2.5], mass: 1, start: 2}]}
time: {end: 3}
output: {series: {every: 0.25}, fields: {every: 0.5}, points: {p: [2, 2, 2.5]}}
