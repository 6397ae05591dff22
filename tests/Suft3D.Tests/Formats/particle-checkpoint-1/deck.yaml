version: 1
units: {time: d}
seed: 3
mesh: {box: {x: [0, 1, 2], z: [0, 1, 2]}}
materials:
  sand:
    conductivity: 1
    retention: {model: saturated, theta_s: 0.3}
    dispersivity: {longitudinal: 0.2, transverse: 0.05}
    heterogeneity: {model: exponential, variance: 1, length: 1}
    partition: {model: fraction, ratio: 0.3, exchange: 0.1}
fractures: {crack: {plane: {z: 1}, aperture: 0.01, conductivity: 20, retention: {model: saturated, theta_s: 1}}}
flow: {mode: steady, boundaries: {west: {where: xmin, head: 3.1}, east: {where: xmax, head: 3}}}
solutes: {a: {inflow: {west: 1}}, b: {initial: 1}, c: {}}
reactions: {meet: {model: bimolecular, reactants: [a, b], product: c, rate: 2}}
particles: {count: 100, mixing: 0.5, paths: 0}
time: {end: 10}
output: {series: {every: 2}, fields: none}
