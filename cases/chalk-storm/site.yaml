# A summer storm of 60 mm in 3 h on bare chalk, 15 m above its water table. It is no real site: every value is assumed, and is typical of chalk.
version: 1
units: {length: m, time: d, mass: g}
mesh: {box: {z: {from: 0, to: 20, cells: 800}}}
flow:
  mode: transient
  initial: {water_table: 5}
  boundaries:
    surface: {where: top, atmosphere: {rain: {steps: [[0, 20 mm/h], [3 h, 0]]}}}
solutes:
  dye: {inflow: {surface: 1 mg/L}}
time: {end: 3}
output:
  series: {every: 0.5 h}
  fields: {at: [3 h, 12 h, 3]}
  points: {borehole: [4.9], halfway: [12]}
